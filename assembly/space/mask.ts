import { Doubles, Integers } from '../memory/arrays';

/** Polygons with holes. A place is inside when it is inside any polygon, by the even-odd rule over its rings. */
@final
export class Mask {
  /** Where the current row crosses an edge, and that edge's polygon. Grids test a whole row at one y. */
  private readonly crossings: Doubles;
  private readonly crossedPolygons: Integers;
  private crossingCount: i32 = 0;
  private rowY: f64 = NaN;

  /** Each edge is x and y of its two ends. Edges of one polygon stand together. */
  constructor(
    private edges: Doubles,
    private polygonOfEdge: Integers,
    private edgeCount: i32,
  ) {
    this.crossings = Doubles.uninitialized(edgeCount);
    this.crossedPolygons = Integers.uninitialized(edgeCount);
  }

  private moveToRow(y: f64): void {
    let count = 0;
    for (let i = 0; i < this.edgeCount; i++) {
      const edge = this.edges.from(4 * i);
      if (edge[1] > y == edge[3] > y) continue;
      // From the lower end, so that two polygons that share an edge agree on where it is.
      const lower = edge.from(edge[1] < edge[3] ? 0 : 2);
      const upper = edge.from(edge[1] < edge[3] ? 2 : 0);
      this.crossings[count] = lower[0] + ((y - lower[1]) / (upper[1] - lower[1])) * (upper[0] - lower[0]);
      this.crossedPolygons[count++] = this.polygonOfEdge[i];
    }
    this.crossingCount = count;
    this.rowY = y;
  }

  contains(x: f64, y: f64): bool {
    if (y != this.rowY) this.moveToRow(y);
    let inside = false;
    for (let i = 0; i < this.crossingCount; i++) {
      if (inside && this.crossedPolygons[i] != this.crossedPolygons[i - 1]) return true;
      if (x < this.crossings[i]) inside = !inside;
    }
    return inside;
  }
}
