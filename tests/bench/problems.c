/* Pleiades, HIRES, ROBER and VDPOL, with their solutions, are from the Test Set for IVP Solvers
 * (Mazzia and Magherini, University of Bari). */
#include "problems.h"

#include <glib.h>
#include <math.h>
#include <stdbool.h>

static char *kepler_text(void)
{
  return g_strdup("e = 0.99\n"
                  "H(q1, q2, p1, p2) = (p1^2 + p2^2)/2 - 1/sqrt(q1^2 + q2^2)\n"
                  "invariant L = q1*p2 - q2*p1\n"
                  "q1(0) = 1 - e\nq2(0) = 0\np1(0) = 0\np2(0) = sqrt((1 + e)/(1 - e))\n"
                  "period 2*pi\nt in [0, 1000*2*pi]");
}

static void kepler_rhs(const double *y, double *f)
{
  double square = y[0] * y[0] + y[1] * y[1];
  double pull = -1 / (square * sqrt(square));
  f[0] = y[2];
  f[1] = y[3];
  f[2] = pull * y[0];
  f[3] = pull * y[1];
}

static const double kepler_solution[] = {0.01, 0, 0, 14.106735979665885};

const BenchProblem bench_kepler = {"Kepler", kepler_text, kepler_rhs, NULL, 1, kepler_solution};

static char *henon_heiles_text(void)
{
  return g_strdup("H(x, y, u, v) = (u^2 + v^2 + x^2 + y^2)/2 + x^2*y - y^3/3\n"
                  "x(0) = 0\ny(0) = 0.1\nu(0) = 0.4\nv(0) = 0\nt in [0, 1000]");
}

static void henon_heiles_rhs(const double *y, double *f)
{
  f[0] = y[2];
  f[1] = y[3];
  f[2] = -y[0] - 2 * y[0] * y[1];
  f[3] = -y[1] - y[0] * y[0] + y[1] * y[1];
}

const BenchProblem bench_henon_heiles = {
    "Hénon–Heiles", henon_heiles_text, henon_heiles_rhs, NULL, 1, NULL};

static char *double_pendulum_text(void)
{
  return g_strdup("H(a, b, u, v) = (u^2 + 2*v^2 - 2*u*v*cos(a - b))/(2*(1 + sin(a - b)^2)) -\n"
                  "  2*cos(a) - cos(b)\n"
                  "a(0) = 1\nb(0) = 1\nu(0) = 0\nv(0) = 0\nt in [0, 200]");
}

static void double_pendulum_rhs(const double *y, double *f)
{
  double s = sin(y[0] - y[1]);
  double c = cos(y[0] - y[1]);
  double p = y[2];
  double q = y[3];
  double inverse = 1 / (1 + s * s);
  double torque = s * inverse * (p * q - (p * p + 2 * q * q - 2 * p * q * c) * c * inverse);
  f[0] = (p - q * c) * inverse;
  f[1] = (2 * q - p * c) * inverse;
  f[2] = -torque - 2 * sin(y[0]);
  f[3] = torque - sin(y[1]);
}

const BenchProblem bench_double_pendulum = {
    "Double pendulum", double_pendulum_text, double_pendulum_rhs, NULL, 1, NULL};

enum {
  STARS = 7
};

/* As the Test Set writes it: 28 equations of first order, each force spelt out. */
static char *pleiades_text(void)
{
  static const double start[] = {3, 3, -1, -3, 2, -2,   2,    3, -3, 2, 0,     0, -4, 4,
                                 0, 0, 0,  0,  0, 1.75, -1.5, 0, 0,  0, -1.25, 1, 0,  0};
  GString *text = g_string_new("t in [0, 3]\n");
  for (int i = 0; i < 2 * STARS; i++)
    g_string_append_printf(text, "y%d' = y%d\n", i, i + 2 * STARS);
  for (int i = 0; i < 2 * STARS; i++) {
    int star = i % STARS;
    g_string_append_printf(text, "y%d' = 0", i + 2 * STARS);
    for (int other = 0; other < STARS; other++)
      if (other != star)
        g_string_append_printf(text, " + %d*(y%d - y%d)/((y%d - y%d)^2 + (y%d - y%d)^2)^1.5",
                               other + 1, i - star + other, i, star, other, star + STARS,
                               other + STARS);
    g_string_append_c(text, '\n');
  }
  for (int i = 0; i < 4 * STARS; i++)
    g_string_append_printf(text, "y%d(0) = %g\n", i, start[i]);
  return g_string_free(text, false);
}

static void pleiades_rhs(const double *y, double *f)
{
  double *ax = f + STARS + STARS;
  double *ay = ax + STARS;
  for (int i = 0; i < 2 * STARS; i++) {
    f[i] = y[i + 2 * STARS];
    ax[i] = 0;
  }
  for (int i = 0; i < STARS; i++)
    for (int j = 0; j < i; j++) {
      double dx = y[j] - y[i];
      double dy = y[j + STARS] - y[i + STARS];
      double square = dx * dx + dy * dy;
      double pull = 1 / (square * sqrt(square));
      ax[i] += (j + 1) * pull * dx;
      ay[i] += (j + 1) * pull * dy;
      ax[j] -= (i + 1) * pull * dx;
      ay[j] -= (i + 1) * pull * dy;
    }
}

static const double pleiades_solution[] = {
    0.3706139143970502,  3.237284092057233,  -3.222559032418324,  0.659709145577531,
    0.3425581707156584,  1.562172101400631,  -0.7003092922212495, -3.943437585517392,
    -3.27138097397255,   5.225081843456543,  -2.59061243497747,   1.198213693392275,
    -0.2429682344935824, 1.09144924042898,   3.417003806314313,   1.354584501625501,
    -2.590065597810775,  2.025053734714242,  -1.155815100160448,  -0.8072988170223021,
    0.595239635420871,   -3.74124496123401,  0.377345968575063,   0.9386858869551074,
    0.3667922227200571,  -0.347404635380849, 2.344915448180937,   -1.947020434263292};

const BenchProblem bench_pleiades = {"Pleiades", pleiades_text,    pleiades_rhs, NULL,
                                     1,          pleiades_solution};

static char *hires_text(void)
{
  return g_strdup("a' = -1.71a + 0.43b + 8.32c + 0.0007\n"
                  "b' = 1.71a - 8.75b\n"
                  "c' = -10.03c + 0.43d + 0.035u\n"
                  "d' = 8.32b + 1.71c - 1.12d\n"
                  "u' = -1.745u + 0.43v + 0.43w\n"
                  "v' = -280v*z + 0.69d + 1.71u - 0.43v + 0.69w\n"
                  "w' = 280v*z - 1.81w\n"
                  "z' = -280v*z + 1.81w\n"
                  "a(0) = 1\nb(0) = 0\nc(0) = 0\nd(0) = 0\nu(0) = 0\nv(0) = 0\nw(0) = 0\n"
                  "z(0) = 0.0057\nt in [0, 321.8122]");
}

static void hires_rhs(const double *y, double *f)
{
  double binding = 280 * y[5] * y[7];
  f[0] = -1.71 * y[0] + 0.43 * y[1] + 8.32 * y[2] + 0.0007;
  f[1] = 1.71 * y[0] - 8.75 * y[1];
  f[2] = -10.03 * y[2] + 0.43 * y[3] + 0.035 * y[4];
  f[3] = 8.32 * y[1] + 1.71 * y[2] - 1.12 * y[3];
  f[4] = -1.745 * y[4] + 0.43 * y[5] + 0.43 * y[6];
  f[5] = -binding + 0.69 * y[3] + 1.71 * y[4] - 0.43 * y[5] + 0.69 * y[6];
  f[6] = binding - 1.81 * y[6];
  f[7] = -f[6];
}

static void hires_jacobian(const double *y, double *by_columns)
{
  const double columns[8][8] = {
      {-1.71, 1.71},
      {0.43, -8.75, 0, 8.32},
      {8.32, 0, -10.03, 1.71},
      {0, 0, 0.43, -1.12, 0, 0.69},
      {0, 0, 0.035, 0, -1.745, 1.71},
      {0, 0, 0, 0, 0.43, -280 * y[7] - 0.43, 280 * y[7], -280 * y[7]},
      {0, 0, 0, 0, 0.43, 0.69, -1.81, 1.81},
      {0, 0, 0, 0, 0, -280 * y[5], 280 * y[5], -280 * y[5]},
  };
  memcpy(by_columns, columns, sizeof columns);
}

static const double hires_solution[] = {
    0.0007371312573325668, 0.0001442485726316185, 5.888729740967575e-05, 0.001175651343283149,
    0.002386356198831331,  0.006238968252742796,  0.002849998395185769,  0.002850001604814231};

const BenchProblem bench_hires = {"HIRES",        hires_text, hires_rhs,
                                  hires_jacobian, 1e-4,       hires_solution};

static char *rober_text(void)
{
  return g_strdup("a' = -0.04a + 1e4*b*c\nb' = 0.04a - 1e4*b*c - 3e7*b^2\nc' = 3e7*b^2\n"
                  "a(0) = 1\nb(0) = 0\nc(0) = 0\nt in [0, 1e11]");
}

static void rober_rhs(const double *y, double *f)
{
  f[0] = -0.04 * y[0] + 1e4 * y[1] * y[2];
  f[2] = 3e7 * y[1] * y[1];
  f[1] = -f[0] - f[2];
}

static void rober_jacobian(const double *y, double *by_columns)
{
  const double columns[3][3] = {
      {-0.04, 0.04, 0},
      {1e4 * y[2], -1e4 * y[2] - 6e7 * y[1], 6e7 * y[1]},
      {1e4 * y[1], -1e4 * y[1], 0},
  };
  memcpy(by_columns, columns, sizeof columns);
}

static const double rober_solution[] = {2.083340149701255e-08, 8.333360770334713e-14,
                                        0.999999979166505};

const BenchProblem bench_rober = {"ROBER",        rober_text, rober_rhs,
                                  rober_jacobian, 1e-10,      rober_solution};

static char *vdpol_text(void)
{
  return g_strdup("mu = 1000\nx' = v\nv' = mu*(1 - x^2)*v - x\nx(0) = 2\nv(0) = 0\nt in [0, 2000]");
}

static void vdpol_rhs(const double *y, double *f)
{
  f[0] = y[1];
  f[1] = 1000 * (1 - y[0] * y[0]) * y[1] - y[0];
}

static void vdpol_jacobian(const double *y, double *by_columns)
{
  by_columns[1] = -2000 * y[0] * y[1] - 1;
  by_columns[2] = 1;
  by_columns[3] = 1000 * (1 - y[0] * y[0]);
}

static const double vdpol_solution[] = {1.706167732170469, -0.0008928097010248125};

const BenchProblem bench_vdpol = {"VDPOL",        vdpol_text, vdpol_rhs,
                                  vdpol_jacobian, 1e-3,       vdpol_solution};
