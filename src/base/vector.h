// Vectors and matrices of three dimensions, passed by value.
#ifndef FUNIS_BASE_VECTOR_H
#define FUNIS_BASE_VECTOR_H

#include <math.h>
#include <stdbool.h>

#define PI 3.14159265358979323846

// A set of axes has bit k for axis k.
enum { ALL_AXES = 7 };

typedef union {
  struct {
    double x, y, z;
  };
  double at[3];
} vec3;

typedef struct {
  vec3 row[3];
} mat3;

// Unlike fmax and fmin these compile to one instruction. A NaN in `b` comes through.
static inline double larger(double a, double b) {
  return a > b ? a : b;
}
static inline double smaller(double a, double b) {
  return a < b ? a : b;
}
static inline double clamp(double value, double low, double high) {
  return smaller(high, larger(low, value));
}

// A running maximum by `larger` forgets a NaN at the next number. One that decides a verdict or a
// convergence uses these, which keep it.
static inline double larger_or_nan(double a, double b) {
  return isnan(a) ? a : larger(a, b);
}
static inline double smaller_or_nan(double a, double b) {
  return isnan(a) ? a : smaller(a, b);
}
static inline bool is_new_maximum(double value, double maximum) {
  return value > maximum || isnan(value);
}

// The share of the range from `from` to a greater `to` that lies between `low` and `high`.
static inline double share_within(double from, double to, double low, double high) {
  return to > from ? larger(0, smaller(to, high) - larger(from, low)) / (to - from) : 0;
}
static inline double square(double value) {
  return value * value;
}
static inline double sign_of(double value) {
  return (value > 0) - (value < 0);
}

// atan2, but by its series for the small angles of a time step, where that is as exact and quicker.
static inline double angle_of(double y, double x) {
  if (!(16 * fabs(y) < x)) {
    return atan2(y, x);
  }
  double t = y / x;
  double s = t * t;
  return t - t * s *
                 ((1.0 / 3 - s * (1.0 / 5)) +
                  s * s * ((1.0 / 7 - s * (1.0 / 9)) + s * s * (1.0 / 11 - s * (1.0 / 13))));
}

static inline vec3 vec(double x, double y, double z) {
  return (vec3){{x, y, z}};
}
static inline vec3 vec_zero(void) {
  return vec(0, 0, 0);
}

// An item of an array, by components: a loop that copies whole items is not vectorised.
static inline vec3 vec_at(const vec3 *array, long index) {
  return vec(array[index].x, array[index].y, array[index].z);
}
static inline void vec_put(vec3 *array, long index, vec3 value) {
  array[index].x = value.x;
  array[index].y = value.y;
  array[index].z = value.z;
}

static inline vec3 vec_add(vec3 a, vec3 b) {
  return vec(a.x + b.x, a.y + b.y, a.z + b.z);
}
static inline vec3 vec_subtract(vec3 a, vec3 b) {
  return vec(a.x - b.x, a.y - b.y, a.z - b.z);
}
static inline vec3 vec_scale(double factor, vec3 a) {
  return vec(factor * a.x, factor * a.y, factor * a.z);
}

// a + factor b
static inline vec3 vec_add_scaled(vec3 a, double factor, vec3 b) {
  return vec(a.x + factor * b.x, a.y + factor * b.y, a.z + factor * b.z);
}

// a at share 0, b at share 1
static inline vec3 vec_blend(vec3 a, vec3 b, double share) {
  return vec_add_scaled(a, share, vec_subtract(b, a));
}

static inline vec3 vec_multiply(vec3 a, vec3 b) {
  return vec(a.x * b.x, a.y * b.y, a.z * b.z);
}
static inline double vec_dot(vec3 a, vec3 b) {
  return a.x * b.x + a.y * b.y + a.z * b.z;
}
static inline vec3 vec_cross(vec3 a, vec3 b) {
  return vec(a.y * b.z - a.z * b.y, a.z * b.x - a.x * b.z, a.x * b.y - a.y * b.x);
}
static inline double vec_length(vec3 a) {
  return sqrt(vec_dot(a, a));
}
static inline double vec_distance(vec3 a, vec3 b) {
  return vec_length(vec_subtract(a, b));
}

// The 1-norm: cheap, and NaN if any component is.
static inline double vec_size(vec3 a) {
  return fabs(a.x) + fabs(a.y) + fabs(a.z);
}

// The zero vector stays zero.
static inline vec3 vec_unit(vec3 a) {
  double length = vec_length(a);
  return vec_scale(1 / (length > 0 ? length : 1), a);
}

// The part of `a` across the unit vector `axis`.
static inline vec3 vec_across(vec3 a, vec3 axis) {
  return vec_add_scaled(a, -vec_dot(a, axis), axis);
}

// The right-handed angle about `axis` from a to b, both across it, in (-pi, pi].
static inline double vec_angle_about(vec3 a, vec3 b, vec3 axis) {
  return angle_of(vec_dot(vec_cross(a, b), axis), vec_dot(a, b));
}

// Turns `a`, which lies across the unit vector `axis`, right-handed about it.
// For a small angle the series are as exact as the library's functions, and quicker.
static inline vec3 vec_turn(vec3 a, vec3 axis, double angle) {
  double s = square(angle);
  bool is_small = s < 1.0 / 256;
  double cosine = is_small
                      ? 1 - s * (1.0 / 2 - s * (1.0 / 24 - s * (1.0 / 720 - s * (1.0 / 40320))))
                      : cos(angle);
  double sine =
      is_small
          ? angle - angle * s * (1.0 / 6 - s * (1.0 / 120 - s * (1.0 / 5040 - s * (1.0 / 362880))))
          : sin(angle);
  return vec_add_scaled(vec_scale(cosine, a), sine, vec_cross(axis, a));
}

// Some unit vector across the unit vector `axis`.
static inline vec3 vec_any_across(vec3 axis) {
  return vec_unit(vec_across(fabs(axis.x) < 0.9 ? vec(1, 0, 0) : vec(0, 1, 0), axis));
}

static inline mat3 mat_rows(vec3 first, vec3 second, vec3 third) {
  return (mat3){{first, second, third}};
}
static inline mat3 mat_diagonal(vec3 d) {
  return mat_rows(vec(d.x, 0, 0), vec(0, d.y, 0), vec(0, 0, d.z));
}
static inline mat3 mat_zero(void) {
  return mat_diagonal(vec_zero());
}
static inline mat3 mat_isotropic(double value) {
  return mat_diagonal(vec(value, value, value));
}

// a + factor b
static inline mat3 mat_add_scaled(mat3 a, double factor, mat3 b) {
  return mat_rows(vec_add_scaled(a.row[0], factor, b.row[0]),
                  vec_add_scaled(a.row[1], factor, b.row[1]),
                  vec_add_scaled(a.row[2], factor, b.row[2]));
}
static inline mat3 mat_add(mat3 a, mat3 b) {
  return mat_add_scaled(a, 1, b);
}
static inline mat3 mat_subtract(mat3 a, mat3 b) {
  return mat_add_scaled(a, -1, b);
}
static inline mat3 mat_scale(double factor, mat3 a) {
  return mat_rows(vec_scale(factor, a.row[0]), vec_scale(factor, a.row[1]),
                  vec_scale(factor, a.row[2]));
}

// target += factor term, in place
static inline void mat_accumulate(mat3 *target, double factor, const mat3 *term) {
  for (int row = 0; row < 3; row++) {
    vec_put(target->row, row,
            vec_add_scaled(vec_at(target->row, row), factor, vec_at(term->row, row)));
  }
}

// m + a b^T
static inline mat3 mat_add_outer(mat3 m, vec3 a, vec3 b) {
  return mat_rows(vec_add_scaled(m.row[0], a.x, b), vec_add_scaled(m.row[1], a.y, b),
                  vec_add_scaled(m.row[2], a.z, b));
}

// along e e^T + across (I - e e^T), for a unit vector e
static inline mat3 mat_axial(vec3 e, double along, double across) {
  vec3 scaled = vec_scale(along - across, e);
  double xy = scaled.x * e.y;
  double xz = scaled.x * e.z;
  double yz = scaled.y * e.z;
  return mat_rows(vec(across + scaled.x * e.x, xy, xz), vec(xy, across + scaled.y * e.y, yz),
                  vec(xz, yz, across + scaled.z * e.z));
}

static inline vec3 mat_apply(mat3 m, vec3 a) {
  return vec(vec_dot(m.row[0], a), vec_dot(m.row[1], a), vec_dot(m.row[2], a));
}

// m^T a
static inline vec3 mat_apply_transposed(mat3 m, vec3 a) {
  return vec_add_scaled(vec_add_scaled(vec_scale(a.x, m.row[0]), a.y, m.row[1]), a.z, m.row[2]);
}

static inline mat3 mat_multiply(mat3 a, mat3 b) {
  return mat_rows(mat_apply_transposed(b, a.row[0]), mat_apply_transposed(b, a.row[1]),
                  mat_apply_transposed(b, a.row[2]));
}

// x for which m x = a, by Cramer's rule.
static inline vec3 mat_solve_symmetric(mat3 m, vec3 a) {
  mat3 cofactors = mat_rows(vec_cross(m.row[1], m.row[2]), vec_cross(m.row[2], m.row[0]),
                            vec_cross(m.row[0], m.row[1]));
  return vec_scale(1 / vec_dot(m.row[0], cofactors.row[0]), mat_apply(cofactors, a));
}

static inline double mat_trace(mat3 m) {
  return m.row[0].x + m.row[1].y + m.row[2].z;
}

#endif
