// A short ropeway with detachable grips, on which runs are quick.
#ifndef FUNIS_TESTS_DETACHABLE_LINE_H
#define FUNIS_TESTS_DETACHABLE_LINE_H

// Its conveyors take 2.5 s and 4.375 m to change the speed.
static const char DETACHABLE_LINE[] =
    "{'materials': {'haul': {'EA': 6e7, 'mass_per_length': 4, 'axial_damping': 1e-3,"
    "  'transverse_damping': 1}},"
    " 'ropeway': {'material': 'haul', 'gauge': 4, 'resistance': 0.03,"
    "  'bottom': {'x': 0, 'z': 0, 'friction': 0.3, 'inertia': 2000},"
    "  'top': {'x': 144, 'z': 24, 'friction': 0.3, 'inertia': 20000},"
    "  'drive': {'at': 'top', 'speed': 3},"
    "  'tensioner': {'at': 'bottom', 'force': 200000, 'mass': 1000, 'damping': 30000},"
    "  'stations': {'speed': 0.5, 'acceleration': 1, 'inertia': 2000, 'resistance': 1500},"
    "  'towers': {'a': {'x': 12, 'z': 0, 'radius': 10}, 'm': {'x': 72, 'z': 13, 'radius': 10},"
    "   'b': {'x': 132, 'z': 24, 'radius': 10}},"
    "  'carriers': {'detachable': true, 'count': 16, 'mass': 200, 'hanger_length': 2.5,"
    "   'inertia': 150, 'swing_damping': 500, 'payload': {'up': 200, 'down': 50}}},"
    " 'simulation': {'start': 'running', 'duration': 5, 'output_interval': 0.05}}";

// The same, with a mid-station on its slope, at which the line turns by 0.64 rad.
#define ANGLE_STATION                                                                              \
  "ropeway.towers.m.station={} ropeway.towers.b.x=120 ropeway.towers.b.y=36 "                      \
  "ropeway.top.x=129.6 ropeway.top.y=43.2 "

#endif
