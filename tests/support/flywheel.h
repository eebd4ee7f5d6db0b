// Two wheels of plain parts, whose motion has closed forms.
#ifndef FUNIS_TESTS_FLYWHEEL_H
#define FUNIS_TESTS_FLYWHEEL_H

// A light belt between two wheels, which together move like 1000 kg at a rim of 1 m.
static const char FLYWHEEL[] =
    "{'gravity': [0, 0, 0], 'materials': {'m': {'EA': 1e7, 'mass_per_length': 1e-3, "
    "'axial_damping': 1e-2}},"
    " 'wheels': {'w': {'centre': [0, 0, 0], 'axis': [0, 1, 0], 'radius': 1, 'friction': 0.8, "
    "'inertia': 999},"
    "  'idler': {'centre': [4, 0, 0], 'axis': [0, 1, 0], 'radius': 1, 'friction': 0.8, "
    "'inertia': 1}},"
    " 'ropes': {'r': {'material': 'm', 'path': ['w', 'idler'], 'closed': true, 'tension': 1000, "
    "'element_length': 0.1}},"
    " 'simulation': {'start': 'running', 'duration': 4, 'step': 0.01}}";

// Siconos halves its steps on so light and stiff a belt, and cannot then be compared step by step.
#define SOFT_BELT "materials.m.mass_per_length=1 materials.m.EA=1e6 "

#endif
