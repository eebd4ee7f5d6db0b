// A conveyor of 1.5 km with a hollow, which is long enough for long elements, and loses power.
#ifndef FUNIS_TESTS_LONG_CONVEYOR_H
#define FUNIS_TESTS_LONG_CONVEYOR_H

static const char LONG_CONVEYOR[] =
    "{'materials': {'belt': {'EA': 1e8, 'mass_per_length': 25, 'axial_damping': 0.005}},"
    " 'conveyor': {'material': 'belt', 'profile': [[0, 20], [600, 0], [1500, 30]],"
    "  'concave_radius': 2500, 'resistance': 0.02,"
    "  'tail': {'radius': 0.5, 'friction': 0.35, 'inertia': 150},"
    "  'head': {'radius': 0.6, 'friction': 0.6, 'inertia': 500},"
    "  'idlers': {'carry': {'spacing': 1.5, 'mass': 15}, 'return': {'spacing': 3, 'mass': 13}},"
    "  'load_per_length': 100, 'drive': {'at': 'head', 'speed': 4, 'trip_at': 0.5},"
    "  'tensioner': {'at': 'tail', 'force': 160000, 'mass': 8000}},"
    " 'simulation': {'start': 'running', 'duration': 4}}";

#endif
