#include "config.h"

#include "plot/label.h"

#include <math.h>
#include <pango/pango.h>

static void test_formulas(void)
{
  static const char *const cases[][2] = {
      {"Error in $q1$", "Error in <i>q</i><sub>1</sub>"},
      {"$omega_0^2$", "<i>ω</i><sub>0</sub><sup>2</sup>"},
      {"$y_{n+1}$", "<i>y</i><sub><i>n</i>+1</sub>"},
      {"$-x'$", "−<i>x</i>′"},
      {"$log10(x)$", "log10(<i>x</i>)"},
      {"$h lambda$", "<i>h</i><i>λ</i>"},
      {"$x sin(t)$", "<i>x</i> sin(<i>t</i>)"},
      {"$px$", "<i>p</i><sub>x</sub>"},
      {"$1e4*B$", "10<sup>4</sup>·<i>B</i>"},
      {"$2.5e-06$", "2.5×10<sup>−6</sup>"},
      {"$2e$", "2<i>e</i>"},
      {"<b>R&D</b> $a<b$", "&lt;b&gt;R&amp;D&lt;/b&gt; <i>a</i>&lt;<i>b</i>"},
  };
  for (size_t i = 0; i < G_N_ELEMENTS(cases); i++) {
    g_autofree char *markup = uovo_label_to_markup(cases[i][0]);
    g_assert_cmpstr(markup, ==, cases[i][1]);
  }
}

static void test_numbers(void)
{
  static const struct {
    double value;
    const char *text;
  } cases[] = {{0, "0"},           {-0.25, "−0.25"}, {1234.5, "1234"}, {1.5e-7, "1.5×10^−7"},
               {9.9999e8, "10^9"}, {HUGE_VAL, "∞"}};
  for (size_t i = 0; i < G_N_ELEMENTS(cases); i++) {
    g_autofree char *label = uovo_label_number(cases[i].value, 4);
    g_autofree char *text = uovo_label_to_text(label);
    g_assert_cmpstr(text, ==, cases[i].text);
  }
}

static void test_any_text_is_sound_markup(void)
{
  static const char *const pieces[] = {"$", "$", "^", "_",  "{", "}",  "(",   ")",
                                       "<", ">", "&", "\\", "x", "mu", "é",   "1",
                                       "e", "-", "*", "'",  " ", "py", "</i>"};
  g_autoptr(GRand) random = g_rand_new_with_seed(5);
  for (int trial = 0; trial < 5000; trial++) {
    g_autoptr(GString) text = g_string_new(NULL);
    for (int i = 0; i < 12; i++)
      g_string_append(text, pieces[g_rand_int_range(random, 0, G_N_ELEMENTS(pieces))]);
    g_autofree char *markup = uovo_label_to_markup(text->str);
    g_assert_true(pango_parse_markup(markup, -1, 0, NULL, NULL, NULL, NULL));

    g_autofree char *quoted = uovo_label_quote(text->str);
    g_autofree char *shown = uovo_label_to_text(quoted);
    g_assert_cmpstr(shown, ==, text->str);
  }
}

int main(int argc, char **argv)
{
  g_test_init(&argc, &argv, NULL);
  g_test_add_func("/label/formulas", test_formulas);
  g_test_add_func("/label/numbers", test_numbers);
  g_test_add_func("/label/any-text-is-sound-markup", test_any_text_is_sound_markup);
  return g_test_run();
}
