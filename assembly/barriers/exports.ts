// The shortest ways round barriers from a few landmarks, which are found once for a model.
import { Doubles, Integers } from '../memory/arrays';
import { APART, Barriers, Corner, grazes, lengthOf, NUDGE_X, NUDGE_Y } from '../space/barriers';
import { Points } from '../space/points';

/** So many samples, spread evenly, are landmarks. A compartment that they miss gets one more. */
const LANDMARKS = 32;

/** Adds a corner that lies `hair` from the vertex in this direction, with no edges yet. */
function addCorner(corners: Doubles, count: i32, vertex: Doubles, x: f64, y: f64, hair: f64): Doubles {
  const corner = corners.from(Corner.Count * count).fill(0, Corner.Count);
  corner.setPair(Corner.VertexX, vertex.pair(0));
  corner[Corner.X] = vertex[0] + (hair * x) / lengthOf(x, y);
  corner[Corner.Y] = vertex[1] + (hair * y) / lengthOf(x, y);
  return corner;
}

/** Writes up to four corners for each edge, and returns their number. From edge `firstEndless` on, the far ends have none. */
export function findCorners(edges: Doubles, edgeCount: i32, firstEndless: i32, hair: f64, corners: Doubles): i32 {
  let count = 0;
  for (let end = 0, backX = 0.0, backY = 0.0; end < 2 * edgeCount; end++) {
    const vertex = edges.from(2 * end),
      other = edges.from(2 * (end ^ 1)),
      twin = end & 1 ? end + 1 : end - 1;
    const length = lengthOf(other[0] - vertex[0], other[1] - vertex[1]);
    // An edge can be too short to have a direction.
    const x = length > 0 ? (other[0] - vertex[0]) / length : 1,
      y = length > 0 ? (other[1] - vertex[1]) / length : 0;
    if (end & 1 && end > 2 * firstEndless) continue;
    if (
      twin < 0 ||
      twin >= 2 * firstEndless ||
      end >= 2 * firstEndless ||
      edges[2 * twin] != vertex[0] ||
      edges[2 * twin + 1] != vertex[1]
    ) {
      // One to each side, since another line may go on from here.
      addCorner(corners, count++, vertex, 0.83 * y - x, -0.83 * x - y, hair);
      addCorner(corners, count++, vertex, -0.83 * y - x, 0.83 * x - y, hair);
    } else if (end & 1) {
      backX = x;
      backY = y;
    } else {
      const straight = lengthOf(x + backX, y + backY) < 1e-9;
      const corner = addCorner(corners, count++, vertex, straight ? y : -x - backX, straight ? -x : -y - backY, hair);
      corner.setPair(Corner.BackX, f64x2(backX, backY));
      corner.setPair(Corner.OnX, f64x2(x, y));
    }
  }
  return count;
}

/** The length of the straight line from a place to a corner, if it is open. */
function legTo(barriers: Barriers, corner: Doubles, x: f64, y: f64): f64 {
  if (barriers.blocks(x, y, corner[Corner.X], corner[Corner.Y])) return APART;
  return lengthOf(corner[Corner.X] - x, corner[Corner.Y] - y);
}

/** The corners that see each other, and the shortest ways through them. */
@final
class CornerGraph {
  /** For each link, in four places: its two corners and its length. */
  private links: Doubles = changetype<Doubles>(0);
  private linkCount: i32 = 0;

  constructor(
    private barriers: Barriers,
    private corners: Doubles,
    private count: i32,
  ) {
    // Nothing else is allocated meanwhile, so the links lie one after another.
    this.links = Doubles.uninitialized(0);
    for (let i = 0; i < count; i++) {
      for (let j = 0, a = corners.from(Corner.Count * i); j < i; j++) {
        const b = corners.from(Corner.Count * j);
        if (!grazes(a, b[Corner.VertexX], b[Corner.VertexY]) || !grazes(b, a[Corner.VertexX], a[Corner.VertexY]))
          continue;
        const length = legTo(barriers, a, b[Corner.X], b[Corner.Y]);
        if (length == APART) continue;
        const link = Doubles.uninitialized(4);
        link.setPair(0, f64x2(i, j));
        link[2] = length;
        this.linkCount++;
      }
    }
  }

  /** By Bellman and Ford's method. Sweeps that change direction follow a shore in a few rounds. */
  pathsFrom(x: f64, y: f64, paths: Doubles): void {
    for (let i = 0; i < this.count; i++) paths[i] = legTo(this.barriers, this.corners.from(Corner.Count * i), x, y);
    for (let changed = true, forward = true; changed; forward = !forward) {
      changed = false;
      for (let k = 0; k < this.linkCount; k++) {
        const link = this.links.from(4 * (forward ? k : this.linkCount - 1 - k));
        const turned = i32(paths[<i32>link[0]] > paths[<i32>link[1]]);
        const through = paths[<i32>link[turned]] + link[2];
        if (!(through < paths[<i32>link[1 - turned]])) continue;
        paths[<i32>link[1 - turned]] = through;
        changed = true;
      }
    }
  }
}

/**
 * Chooses landmarks among the samples, and writes them and their paths to the arrays that `barriers` was made with.
 * Returns their number or 0 if it has too little room, how many compartments hold samples, and 1 if any two samples are parted.
 */
export function findLandmarks(
  samples: Points,
  barriers: Barriers,
  corners: Doubles,
  cornerCount: i32,
  landmarks: Doubles,
  paths: Doubles,
): Integers {
  const most = barriers.landmarkCount;
  const graph = new CornerGraph(barriers, corners, cornerCount);
  const found = Integers.zeros(3),
    taken = Integers.zeros(most),
    detours = Doubles.uninitialized(most + 1),
    gaps = Doubles.zeros(samples.count);
  // Each of the first is the sample farthest from those before it. One on a shore might stand for the wrong side.
  let next = 0;
  for (let i = 0; i < samples.count; i++) {
    if (barriers.touches(samples.x[i], samples.y[i])) continue;
    if (gaps[next] == 0 || samples.x[i] < samples.x[next]) next = i;
    gaps[i] = Infinity;
  }
  barriers.landmarkCount = 0;
  for (let scanned = 0; next >= 0 && barriers.landmarkCount < most;) {
    const count = barriers.landmarkCount++;
    const x = (landmarks[2 * count] = samples.x[next] + NUDGE_X * barriers.hair),
      y = (landmarks[2 * count + 1] = samples.y[next] + NUDGE_Y * barriers.hair);
    graph.pathsFrom(x, y, paths.from(count * cornerCount));
    next = -1;
    for (let i = 0, widest = barriers.hair; count + 1 < LANDMARKS && i < samples.count; i++) {
      gaps[i] = min(gaps[i], lengthOf(samples.x[i] - x, samples.y[i] - y));
      if (gaps[i] > widest) widest = gaps[(next = i)];
    }
    while (next < 0 && scanned < samples.count) {
      const compartment = barriers.measure(samples.x[scanned], samples.y[scanned], detours);
      if (compartment < 0) {
        next = scanned;
        break;
      }
      if (!taken[compartment]) found[1] += taken[compartment] = 1;
      for (let k = 0; k <= count; k++) found[2] |= i32(detours[k] > 0 || compartment > 0);
      scanned++;
    }
  }
  found[0] = next < 0 ? barriers.landmarkCount : 0;
  return found;
}

export function compartmentsOf(points: Points): Integers {
  const compartments = Integers.uninitialized(points.count);
  for (let i = 0; i < points.count; i++) compartments[i] = points.barriers!.standAt(points.x[i], points.y[i]);
  return compartments;
}
