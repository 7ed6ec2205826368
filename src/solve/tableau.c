#include "solve/tableau.h"

#include <math.h>

static const double CONDITION_TOLERANCE = 1e-7;

/* The rooted trees with up to UOVO_MAX_CHECKED_ORDER vertices. */
enum {
  N_TREES = 1205
};

typedef struct {
  int order;
  size_t last_child; /* the index of the subtree that was grafted last */
  double density;
  double *weights; /* its elementary weight at each stage */
  double *grafted; /* A times that: its factor as a subtree */
} Tree;

typedef struct {
  const UovoTableau *tableau;
  Tree *trees;
  size_t n_trees;
  double *values;
} Forest;

/* Adds @stem with the tree at @child as one more subtree of its root, or else the single vertex.
 * Returns whether the new tree's condition holds. */
static bool plant(Forest *forest, const Tree *stem, size_t child)
{
  const UovoTableau *tableau = forest->tableau;
  size_t s = tableau->stages;
  const Tree *branch = &forest->trees[child];
  double *values = forest->values + 2 * s * forest->n_trees;
  Tree tree = {1, child, 1, values, values + s};
  if (stem) {
    tree.order = stem->order + branch->order;
    tree.density = stem->density * branch->density * tree.order / stem->order;
  }

  double sum = 0;
  for (size_t i = 0; i < s; i++) {
    tree.weights[i] = stem ? stem->weights[i] * branch->grafted[i] : 1;
    sum += tableau->b[i] * tree.weights[i];
  }
  for (size_t i = 0; i < s; i++) {
    tree.grafted[i] = 0;
    for (size_t j = 0; j < s; j++)
      tree.grafted[i] += tableau->a[i * s + j] * tree.weights[j];
  }
  forest->trees[forest->n_trees++] = tree;
  return fabs(sum * tree.density - 1) <= CONDITION_TOLERANCE * tree.order;
}

/* Grafting subtrees in the order of their indices makes each tree once. */
static bool meets_order(Forest *forest, int order)
{
  if (order == 1)
    return plant(forest, NULL, 0);
  size_t n_smaller = forest->n_trees;
  for (const Tree *stem = forest->trees; stem < forest->trees + n_smaller; stem++)
    for (size_t child = stem->last_child; child < n_smaller; child++) {
      int sum = stem->order + forest->trees[child].order;
      if (sum > order)
        break;
      if (sum == order && !plant(forest, stem, child))
        return false;
    }
  return true;
}

int uovo_tableau_order(const UovoTableau *tableau)
{
  g_autofree Tree *trees = g_new0(Tree, N_TREES);
  g_autofree double *values = g_new(double, (tableau->stages * 2 * N_TREES));
  Forest forest = {tableau, trees, 0, values};
  int order = 0;
  while (order < UOVO_MAX_CHECKED_ORDER && meets_order(&forest, order + 1))
    order++;
  return order;
}

bool uovo_tableau_is_explicit(const UovoTableau *tableau)
{
  size_t s = tableau->stages;
  for (size_t i = 0; i < s; i++)
    for (size_t j = i; j < s; j++)
      if (tableau->a[i * s + j] != 0)
        return false;
  return true;
}
