// A short level ropeway, on which closed forms hold and runs are quick.
#ifndef FUNIS_TESTS_SHORT_LINE_H
#define FUNIS_TESTS_SHORT_LINE_H

static const char SHORT_LINE[] =
    "{'materials': {'haul': {'EA': 4e7, 'mass_per_length': 4, 'axial_damping': 1e-3,"
    "  'transverse_damping': 0.5}},"
    " 'ropeway': {'material': 'haul', 'gauge': 4, 'resistance': 0.03, 'element_length': 0.3,"
    "  'bottom': {'x': 0, 'z': 0, 'friction': 0.3, 'inertia': 2000},"
    "  'top': {'x': 60, 'z': 0, 'friction': 0.3, 'inertia': 20000},"
    "  'drive': {'at': 'top', 'speed': 3},"
    "  'tensioner': {'at': 'bottom', 'force': 160000, 'mass': 1000, 'damping': 30000},"
    "  'towers': {'a': {'x': 20, 'z': 1, 'radius': 10}, 'b': {'x': 40, 'z': 1, 'radius': 10}},"
    "  'carriers': {'count': 12, 'mass': 150}},"
    " 'simulation': {'start': 'running', 'duration': 5, 'step': 0.01}}";

// The same, rising by 20 m with 500 kg in each carrier of the up side.
static const char STEEP_AND_LOADED[] =
    "ropeway.towers.a.z=8 ropeway.towers.b.z=15 ropeway.top.z=20 ropeway.carriers.payload.up=500";

#endif
