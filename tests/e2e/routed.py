"""What the tests of a routed chip's files share."""
from shapely.geometry import LineString

# A ring of eight mixers whose opposite sides are joined, and the two joins too: it cannot be drawn on one layer.
MIXERS = {name: ["stock", "buffer"] for name in "abcd"} | {name: list(sources) for name, sources in zip("efghijk", "ab bc cd da eg fh ij".split())}
GRAPH = {"mixers": MIXERS, "targets": {"t1": ["i", "j", "k"]}}
CROSSING = {"name": "chip", "job": "dilute", "targets": [{"concentration": 0.5, "droplets": 3}], "graph": GRAPH}


def centre_line(piece: dict) -> LineString:
    """A piece's centre line, a corner's arc is part of the circle that touches both its segments."""
    points = [complex(*point) for point in piece["points"]]
    line = points[:1]
    for a, b, c in zip(points, points[1:], points[2:]):
        back, on = (a - b) / abs(a - b), (c - b) / abs(c - b)
        if abs(back + on) > 1e-9:
            centre = b + (back + on) / abs(back + on) * piece["radius"] / (abs(back - on) / 2)
            first, last = (b + way * ((centre - b) / way).real - centre for way in (back, on))
            line += [centre + first * (last / first) ** (step / 40) for step in range(41)]
    return LineString([(point.real, point.imag) for point in line + points[-1:]])
