/* Painters under a seeded hail of edits, without widgets, so that ThreadSanitizer can watch. */
#include "app/painter.h"
#include "app/workspace.h"
#include "support/groups.h"

enum {
  N_PAINTERS = 3,
  N_MOVES = 150,
};

static const char *const panes[] = {
    "view = phase",     "view = drift | x-range = 1, 9", "view = solution", "view = error",
    "view = stiffness", "view = order | until = 1",      "view = area",     "view = poincare",
};

static bool is_idle(UovoWorkspace *workspace, UovoPainter *const *painters)
{
  bool idle = !uovo_workspace_is_busy(workspace);
  for (size_t i = 0; i < N_PAINTERS; i++)
    idle &= uovo_painter_get_state(painters[i]) == UOVO_PAINTER_IDLE;
  return idle;
}

static void request(UovoWorkspace *workspace, UovoPainter *painter, const char *keys, int width)
{
  g_autoptr(UovoGroup) pane = fixture_group(UOVO_GROUP_PANE, keys);
  uovo_painter_request(painter, uovo_workspace_get_shown_scene(workspace), pane,
                       &(UovoLook){.width = width, .height = 200, .scale = 1},
                       uovo_workspace_get_cancellable(workspace));
}

static void make_move(UovoWorkspace *workspace, UovoPainter **painter, GRand *dice)
{
  g_autofree char *angle = g_strdup_printf("%d", g_rand_int_range(dice, 1, 4));
  switch (g_rand_int_range(dice, 0, 10)) {
  case 0:
    uovo_workspace_set_parameter(workspace, "angle", angle);
    break;
  case 1:
    uovo_painter_stop(*painter);
    break;
  case 2:
    g_object_unref(*painter);
    *painter = uovo_painter_new();
    break;
  default:
    request(workspace, *painter, panes[g_rand_int_range(dice, 0, G_N_ELEMENTS(panes))],
            g_rand_int_range(dice, 200, 400));
  }
}

static void test_last_request_wins(void)
{
  g_autoptr(GRand) dice = g_rand_new_with_seed(7);
  g_autoptr(UovoWorkspace) workspace = uovo_workspace_new();
  uovo_workspace_load(workspace, uovo_document_parse("angle = 2\nH(q, p) = p^2/2 - cos(q)\n"
                                                     "q(0) = angle\np(0) = 0\nt in [0, 100]\n"
                                                     "[run]\nmethod = gauss(2)\nh = 0.01\n"
                                                     "[run]\nmethod = rk4\nh = 0.1\n",
                                                     NULL));
  UovoPainter *painters[N_PAINTERS];
  for (size_t i = 0; i < N_PAINTERS; i++)
    painters[i] = uovo_painter_new();
  for (size_t i = 0; i < N_MOVES; i++) {
    make_move(workspace, &painters[i % N_PAINTERS], dice);
    g_usleep((gulong)g_rand_int_range(dice, 0, 10000));
    g_main_context_iteration(NULL, FALSE);
  }

  uovo_workspace_set_parameter(workspace, "angle", "0.5");
  while (uovo_workspace_is_busy(workspace))
    g_main_context_iteration(NULL, TRUE);
  for (size_t i = 0; i < N_PAINTERS; i++)
    request(workspace, painters[i], "view = solution | show = q", 456);
  while (!is_idle(workspace, painters))
    g_main_context_iteration(NULL, TRUE);

  for (size_t i = 0; i < N_PAINTERS; i++) {
    const UovoPicture *picture = uovo_painter_get_picture(painters[i]);
    g_assert_cmpint(picture->look.width, ==, 456);
    const UovoLayer *line = uovo_plot_layer(uovo_layout_frame(picture->layout, 0)->plot, 0);
    g_assert_cmpfloat(uovo_layer_points(line)[0].y, ==, 0.5);
    g_object_unref(painters[i]);
  }
}

int main(int argc, char **argv)
{
  g_test_init(&argc, &argv, NULL);
  g_test_add_func("/painter/last-request-wins", test_last_request_wins);
  return g_test_run();
}
