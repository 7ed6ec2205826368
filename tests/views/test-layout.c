#include "views/layout.h"

#include <math.h>

static UovoDocument *with_panes(size_t count, const char *layout)
{
  UovoDocument *document = uovo_document_new("");
  for (size_t i = 0; i < count; i++)
    uovo_document_add(document, uovo_group_new(UOVO_GROUP_PANE, ""));
  uovo_group_set(uovo_document_header(document), "layout", layout);
  return document;
}

static double overlap(double a, double a_size, double b, double b_size)
{
  return fmax(0, fmin(a + a_size, b + b_size) - fmax(a, b));
}

static void assert_tiled(const UovoDocument *document)
{
  UovoTile tiles[UOVO_MAX_PANES];
  size_t count = uovo_view_layout(document, tiles);
  double area = 0;
  for (const UovoTile *a = tiles; a < tiles + count; a++) {
    g_assert_cmpfloat(fmin(a->width, a->height), >, 0.19);
    area += overlap(a->x, a->width, 0, 1) * overlap(a->y, a->height, 0, 1);
    for (const UovoTile *b = tiles; b < a; b++) {
      double shared =
          overlap(a->x, a->width, b->x, b->width) * overlap(a->y, a->height, b->y, b->height);
      g_assert_cmpfloat(shared, <, 1e-12);
    }
  }
  g_assert_cmpfloat_with_epsilon(area, 1, 1e-12);
}

static void test_any_drag_leaves_a_tiling(void)
{
  g_autoptr(GRand) random = g_rand_new_with_seed(1);
  for (size_t count = 1; count <= UOVO_MAX_PANES; count++) {
    g_autoptr(UovoDocument) document = with_panes(count, NULL);
    assert_tiled(document);
    for (size_t i = 0; i < 20 * (count - 1); i++) {
      UovoTiling tiling = uovo_tiling_read(document);
      size_t divider = i % (count - 1);
      uovo_tiling_move(&tiling, divider, g_rand_double_range(random, -0.5, 1.5));
      uovo_tiling_write(&tiling, document);
      assert_tiled(document);
      g_assert_cmpfloat_with_epsilon(uovo_tiling_read(document).dividers[divider],
                                     tiling.dividers[divider], 1e-3);
    }
  }
}

static void test_three_panes(void)
{
  g_autoptr(UovoDocument) document = with_panes(3, "0.6, 0.25");
  UovoTile tiles[UOVO_MAX_PANES];
  g_assert_cmpuint(uovo_view_layout(document, tiles), ==, 3);
  g_assert_true(tiles[0].width == 0.6 && tiles[0].height == 1);
  g_assert_true(tiles[2].x == 0.6 && tiles[2].y == 0.25);

  UovoTiling tiling = uovo_tiling_read(document);
  const double reach[] = {0.01, 0.01};
  g_assert_cmpint(uovo_tiling_find_divider(&tiling, (double[]){0.605, 0.9}, reach), ==, 0);
  g_assert_cmpint(uovo_tiling_find_divider(&tiling, (double[]){0.8, 0.25}, reach), ==, 1);
  g_assert_cmpint(uovo_tiling_find_divider(&tiling, (double[]){0.3, 0.25}, reach), ==, -1);

  uovo_group_set(uovo_document_group(document, UOVO_GROUP_PANE, 1), UOVO_KEY_MAXIMISED, "true");
  uovo_view_layout(document, tiles);
  g_assert_true(tiles[0].width == 0 && tiles[1].width == 1 && tiles[1].height == 1);
}

static void test_bad_layouts_are_even(void)
{
  static const char *const layouts[] = {"0.5", "2, 0.5", "0.5, 0", "nan, nan", "wide"};
  for (size_t i = 0; i < G_N_ELEMENTS(layouts); i++) {
    g_autoptr(UovoDocument) document = with_panes(3, layouts[i]);
    UovoTiling tiling = uovo_tiling_read(document);
    g_assert_true(tiling.dividers[0] == 0.5 && tiling.dividers[1] == 0.5);
  }
  g_autoptr(UovoDocument) crowded = with_panes(UOVO_MAX_PANES + 3, NULL);
  assert_tiled(crowded);
}

int main(int argc, char **argv)
{
  g_test_init(&argc, &argv, NULL);
  g_test_add_func("/layout/any-drag-leaves-a-tiling", test_any_drag_leaves_a_tiling);
  g_test_add_func("/layout/three-panes", test_three_panes);
  g_test_add_func("/layout/bad-layouts-are-even", test_bad_layouts_are_even);
  return g_test_run();
}
