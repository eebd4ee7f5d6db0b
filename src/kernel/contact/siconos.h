// The adapter through which a run calls Siconos numerics.
//
// Siconos can abort on bad input and report success on a wrong answer. So the adapter admits only
// solvers known to work on dense matrices, checks and scales the problem first, catches the
// library's fatal errors, and judges the answer by a residual of its own.
#ifndef FUNIS_CONTACT_SICONOS_H
#define FUNIS_CONTACT_SICONOS_H

#include "kernel/contact/local_problem.h"
#include "kernel/model/model.h"

// What the solvers aim at. Their own defaults leave errors of several per cent in the impulses.
static const double SICONOS_TOLERANCE = 1e-12;

// An answer with this residual is accepted. The residual of Newton's method then decides whether
// the step has converged.
static const double ACCEPTED_RESIDUAL = 1e-7;

struct siconos;

struct siconos *siconos_create(void);
void siconos_destroy(struct siconos *siconos);

// Whether `solver` takes the problem as an LCP, and so knows only each contact's first tangent.
bool siconos_is_planar(enum contact_solver solver);
bool siconos_handles_friction(enum contact_solver solver);

// Returns the residual of the answer. If there is no answer, it returns infinity and leaves the
// guess as it was.
double siconos_solve(struct siconos *siconos, enum contact_solver solver,
                     const struct local_problem *problem);

// Zero if, and only if, one contact obeys the laws of Signorini and Coulomb.
vec3 natural_map(vec3 reaction, vec3 motion, double friction);

#endif
