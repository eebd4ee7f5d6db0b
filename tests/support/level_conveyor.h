// The level conveyor of the worked example, with 12.92 and 4.40 kg/m of idlers.
#ifndef FUNIS_TESTS_LEVEL_CONVEYOR_H
#define FUNIS_TESTS_LEVEL_CONVEYOR_H

static const char LEVEL_CONVEYOR[] =
    "{'materials': {'belt': {'EA': 1e7, 'mass_per_length': 16.44, 'axial_damping': 0.005}},"
    " 'conveyor': {'material': 'belt', 'profile': [[0, 0], [143, 0]], 'resistance': 0.02,"
    "  'tail': {'radius': 0.4, 'friction': 0.35, 'inertia': 50},"
    "  'head': {'radius': 0.4, 'friction': 0.3, 'inertia': 400},"
    "  'idlers': {'carry': {'spacing': 1.2, 'mass': 15.504}, 'return': {'spacing': 3, 'mass': "
    "13.2}},"
    "  'load_per_length': 133.1, 'drive': {'at': 'head', 'speed': 4.8},"
    "  'tensioner': {'at': 'tail', 'force': 80000, 'mass': 2000, 'damping': 20000}},"
    " 'simulation': {'start': 'running', 'duration': 2}}";

// A snub pulley, and a gravity take-up between two bend pulleys.
static const char RETURN_PULLEYS[] =
    "conveyor.pulleys={"
    "'snub':{'x':141.8,'z':-0.8,'radius':0.25,'side':'outside','friction':0.3},"
    "'in':{'x':130.7,'z':-1.1,'radius':0.3,'side':'outside','friction':0.3},"
    "'weight':{'x':130,'z':-5,'radius':0.4,'side':'inside','friction':0.3},"
    "'out':{'x':129.3,'z':-1.1,'radius':0.3,'side':'outside','friction':0.3}} "
    "conveyor.tensioner={'at':'weight','counterweight':8000,'damping':20000}";

#endif
