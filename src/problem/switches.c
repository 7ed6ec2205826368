/* Each comparison, floor(), abs() and the like of time alone is on one branch at a time. Halving
 * the interval wherever interval arithmetic cannot rule out a change of branch finds every change,
 * however short the pulse between two of them. */
#include "problem/switches.h"

#include "expr/doubles.h"
#include "expr/interval.h"

#include <float.h>
#include <math.h>

enum {
  /* Operations spent on one model, which bound the delay to a few tenths of a second. */
  BUDGET = 20000000,
  COST_OF_LISTING = 10,
  /* A piece is halved this often at most while its two ends are on the same branch. */
  DEEPEST_BLIND_SEARCH = 44,
};

/* A node that one switch depends on; operands are positions in the same list. */
typedef struct {
  UovoOp op;
  guint32 operands[3];
  UovoInterval bounds;
} Term;

typedef struct {
  GArray *terms; /* the switch itself comes last */
  GArray *found;
  long budget;
  unsigned deepest; /* blind search */
} Search;

static UovoInterval apply(UovoOp op, UovoInterval a, UovoInterval b)
{
  return uovo_interval_apply(op, (UovoInterval[3]){a, b, {0, 0}});
}

/* Bounds on a whole number that tells which branch @op is on. */
static UovoInterval branch_of(UovoOp op, const UovoInterval x[3])
{
  const UovoInterval zero = {0, 0};
  switch (op) {
  case UOVO_OP_MIN:
  case UOVO_OP_MAX:
    return apply(UOVO_OP_LESS, x[0], x[1]);
  case UOVO_OP_ABS:
  case UOVO_OP_SIGN:
    return apply(UOVO_OP_LESS, x[0], zero);
  case UOVO_OP_COPYSIGN:
    return apply(UOVO_OP_LESS, x[1], zero);
  case UOVO_OP_MOD:
    return apply(UOVO_OP_FLOOR, apply(UOVO_OP_DIVIDE, x[0], x[1]), zero);
  case UOVO_OP_FMOD:
    return apply(UOVO_OP_TRUNC, apply(UOVO_OP_DIVIDE, x[0], x[1]), zero);
  case UOVO_OP_REMAINDER:
    return apply(UOVO_OP_RINT, apply(UOVO_OP_DIVIDE, x[0], x[1]), zero);
  default:
    return uovo_interval_apply(op, x);
  }
}

/* Roughly, in additions. */
static long cost_of(UovoOp op)
{
  if (op == UOVO_OP_POLYGAMMA || op == UOVO_OP_BESSELJ || op == UOVO_OP_BESSELY)
    return 200;
  return op >= UOVO_OP_MOD && op <= UOVO_OP_REMAINDER ? 10 : 1;
}

static UovoInterval branch_on(Search *search, double from, double to)
{
  Term *terms = &g_array_index(search->terms, Term, 0);
  for (guint i = 0;; i++) {
    Term *term = &terms[i];
    search->budget -= cost_of(term->op);
    UovoInterval x[3] = {{0, 0}, {0, 0}, {0, 0}};
    for (unsigned k = 0; k < uovo_ops[term->op].arity; k++)
      x[k] = terms[term->operands[k]].bounds;
    if (i + 1 == search->terms->len)
      return branch_of(term->op, x);
    if (term->op == UOVO_OP_TIME)
      term->bounds = (UovoInterval){from, to};
    else if (uovo_ops[term->op].arity > 0)
      term->bounds = uovo_interval_apply(term->op, x);
  }
}

static double branch_at(Search *search, double t)
{
  double branch = branch_on(search, t, t).low;
  return isnan(branch) ? HUGE_VAL : branch;
}

/* Of two neighbouring numbers, the one that looks typed: 3 rather than 3.0000000000000004. */
static double rounder(double a, double b)
{
  char text[G_ASCII_DTOSTR_BUF_SIZE];
  return g_ascii_strtod(g_ascii_formatd(text, sizeof text, "%.15g", a), NULL) == a ? a : b;
}

static void search_between(Search *search, const double t[2], const double branches[2],
                           unsigned depth)
{
  double middle = t[0] < 0 && t[1] > 0 ? 0 : t[0] + (t[1] - t[0]) / 2;
  bool changes = branches[0] != branches[1];
  if (middle <= t[0] || middle >= t[1] || (changes && depth > 2 * DBL_MANT_DIG)) {
    double time = t[1] == 0 ? 0 : rounder(t[0], t[1]);
    if (changes)
      g_array_append_val(search->found, time);
    return;
  }
  if (search->budget < 0)
    return;
  if (!changes) {
    if (depth >= search->deepest)
      return;
    UovoInterval possible = branch_on(search, t[0], t[1]);
    if (!(possible.low < possible.high))
      return;
  }
  double branch = branch_at(search, middle);
  search_between(search, (double[]){t[0], middle}, (double[]){branches[0], branch}, depth + 1);
  search_between(search, (double[]){middle, t[1]}, (double[]){branch, branches[1]}, depth + 1);
}

static int compare_positions(gconstpointer a, gconstpointer b)
{
  return (int)*(const guint32 *)a - (int)*(const guint32 *)b;
}

/* Lists the nodes under the one at @last in the walk. Constants become leaves with their value.
 * @positions has a zero for each node of the walk, and is left so. */
static void list_terms(Search *search, const UovoSystem *system, const double *constants,
                       guint32 last, guint32 *positions)
{
  const UovoWalk *walk = &system->rhs_in_time;
  g_autoptr(GArray) under = g_array_new(FALSE, FALSE, sizeof(guint32));
  g_array_append_val(under, last);
  for (guint n = 0; n < under->len; n++) {
    UovoNode node = uovo_expr_node(system->pool, walk->nodes[g_array_index(under, guint32, n)]);
    for (unsigned k = 0; node.uses & UOVO_USES_TIME && k < uovo_ops[node.op].arity; k++) {
      guint32 i = (guint32)uovo_walk_find(walk, node.operands[k]);
      if (!positions[i]++)
        g_array_append_val(under, i);
    }
  }
  g_array_sort(under, compare_positions);
  search->budget -= (long)COST_OF_LISTING * under->len;
  g_array_set_size(search->terms, 0);
  for (guint n = 0; n < under->len; n++) {
    guint32 i = g_array_index(under, guint32, n);
    UovoNode node = uovo_expr_node(system->pool, walk->nodes[i]);
    Term term = {
        node.uses & UOVO_USES_TIME ? node.op : UOVO_OP_NUMBER, {0}, {constants[i], constants[i]}};
    for (unsigned k = 0; k < uovo_ops[term.op].arity; k++)
      term.operands[k] = positions[uovo_walk_find(walk, node.operands[k])];
    positions[i] = n;
    g_array_append_val(search->terms, term);
  }
  for (guint n = 0; n < under->len; n++)
    positions[g_array_index(under, guint32, n)] = 0;
}

/* Bounds stay loose where terms cancel, as in t - t > 0, and the search would never end. So if
 * a deep search uses up its share of the budget, a shallow one covers the whole interval. */
static void search_switch(Search *search, const double range[2], long share)
{
  const double branches[2] = {branch_at(search, range[0]), branch_at(search, range[1])};
  static const unsigned depths[] = {DEEPEST_BLIND_SEARCH, 12};
  guint first = search->found->len;
  long left = search->budget;
  for (size_t i = 0; i < G_N_ELEMENTS(depths); i++) {
    g_autoptr(GArray) found = g_array_new(FALSE, FALSE, sizeof(double));
    Search attempt = {search->terms, found, share / 2, depths[i]};
    search_between(&attempt, range, branches, 0);
    left -= share / 2 - attempt.budget;
    if (found->len > search->found->len - first) {
      g_array_set_size(search->found, first);
      g_array_append_vals(search->found, found->data, found->len);
    }
    if (attempt.budget >= 0)
      break;
  }
  search->budget = left;
}

static bool are_apart(double a, double b)
{
  return fabs(a - b) > 16 * DBL_EPSILON * MAX(fabs(a), fabs(b));
}

/* Sorts from @t0 towards @t1, and merges times that differ by rounding alone. */
static double *arrange(GArray *found, double t0, double t1, size_t *count)
{
  g_array_sort(found, uovo_doubles_compare);
  double *times = g_new(double, found->len + 1);
  double previous = t0;
  for (guint i = 0; i < found->len; i++) {
    double t = g_array_index(found, double, t0 < t1 ? i : found->len - 1 - i);
    if (are_apart(t, previous) && are_apart(t, t1))
      times[(*count)++] = previous = t;
  }
  if (*count == 0)
    g_clear_pointer(&times, g_free);
  return times;
}

static bool is_switch(UovoNode node)
{
  return uovo_op_can_switch(node.op) && (node.uses & UOVO_USES_VARYING) == UOVO_USES_TIME;
}

double *uovo_switches_find(const UovoSystem *system, const double *parameters, double t0, double t1,
                           size_t *count)
{
  const UovoWalk *walk = &system->rhs_in_time;
  *count = 0;
  long n_switches = 0;
  g_autofree double *constants = g_new0(double, walk->length + 1);
  for (size_t i = 0; i < walk->length; i++) {
    UovoNode node = uovo_expr_node(system->pool, walk->nodes[i]);
    n_switches += is_switch(node);
    if (node.uses & UOVO_USES_VARYING)
      continue;
    double x[3];
    for (int k = 0; k < 3; k++)
      x[k] = constants[uovo_walk_find(walk, node.operands[k])];
    constants[i] = node.op == UOVO_OP_NUMBER      ? node.number
                   : node.op == UOVO_OP_PARAMETER ? parameters[node.index]
                                                  : uovo_op_apply(node.op, x[0], x[1], x[2]);
  }
  if (n_switches == 0 || !isfinite(t1 - t0))
    return NULL;

  g_autoptr(GArray) terms = g_array_new(FALSE, FALSE, sizeof(Term));
  g_autoptr(GArray) found = g_array_new(FALSE, FALSE, sizeof(double));
  Search search = {terms, found, BUDGET, 0};
  g_autofree guint32 *positions = g_new0(guint32, walk->length);
  for (guint32 i = 0; n_switches > 0 && search.budget > 0; i++) {
    if (!is_switch(uovo_expr_node(system->pool, walk->nodes[i])))
      continue;
    list_terms(&search, system, constants, i, positions);
    search_switch(&search, (double[]){MIN(t0, t1), MAX(t0, t1)}, search.budget / n_switches--);
  }
  return arrange(found, t0, t1, count);
}
