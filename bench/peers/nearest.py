"""The class of the nearest sample, by SciPy's k-d tree."""
import numpy as np
from scipy.spatial import cKDTree

from exchange import read, timed, write

samples = np.column_stack([read("x"), read("y")])
targets = np.column_stack([read("targetX"), read("targetY")])
classes = read("values")
write("classes", timed(lambda: classes[cKDTree(samples).query(targets)[1]]))
