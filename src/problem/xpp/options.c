/* The @ lines: the interval, the method and the axes. */
#include "config.h"

#include "problem/xpp/import.h"

#include <glib/gi18n-lib.h>
#include <math.h>
#include <string.h>

enum {
  MOST_CURVES = 8
};

/* A key may have more letters, so those that begin with another come first. */
static const char *const keys[] = {"dtmin", "dtmax", "total", "t0",   "dt",      "meth", "tol",
                                   "atol",  "axes",  "nplot", "xlo",  "xhi",     "ylo",  "yhi",
                                   "xp",    "yp",    "zp",    "fold", "tor_per", NULL};

typedef struct {
  const char *spellings; /* the first letter is all that XPPAUT looks at */
  const char *ours;
  bool adaptive;
  bool same; /* the method is the very one that XPPAUT uses */
} Method;

static const Method methods[] = {
    {"rk4 runge-kutta rungekutta runge_kutta", "rk4", false, true},
    {"euler", "euler", false, true},
    {"modeuler modified", "rk(0, 0; 1, 0; 1/2, 1/2)", false, true},
    {"backeuler backward", "implicit-euler", false, true},
    {"adams", "adams-moulton(3)", false, false},
    {"ymplectic", "gauss(2)", false, false},
    {"5dp", "dopri5", true, true},
    {"qualrk qualst", "dopri5", true, false},
    {"83dp", "dopri5", true, false},
    {"gear", "radau(3)", true, false},
    {"stiff", "radau(3)", true, false},
    {"cvode", "radau(3)", true, false},
    {"2rb", "radau(3)", true, false},
};

/* The key that XPPAUT takes @written for, or NULL. Further curves have keys such as yp2. */
static const char *find_key(const char *written)
{
  if (strlen(written) == 3 && written[1] == 'p' && g_ascii_isdigit(written[2]))
    return written;
  for (size_t i = 0; keys[i]; i++) {
    if (g_str_has_prefix(written, keys[i]))
      return keys[i];
  }
  return NULL;
}

/* Most of XPPAUT's options mean nothing to us, so only a near miss of the others is told. */
static void warn_of_unknown(UovoXpp *xpp, const char *written, UovoPlace place)
{
  static const char *const wanted[] = {"total", "meth", "method", "atol", NULL};
  const char *meant = uovo_closest_word(written, wanted);
  for (size_t i = 0; wanted[i] && !meant && strlen(written) > 1; i++)
    meant = g_str_has_prefix(wanted[i], written) ? wanted[i] : NULL;
  if (meant)
    uovo_xpp_warn(xpp, place, _("XPPAUT ignores the option “%s”. Did you mean “%s”?"), written,
                  meant);
}

static void read_option(UovoXpp *xpp, const char *text, const char *equals, const char *end,
                        UovoPlace place)
{
  g_autofree char *written = g_ascii_strdown(text, equals - text);
  const char *key = find_key(written);
  if (!key) {
    warn_of_unknown(xpp, written, place);
    return;
  }
  UovoXppOption *option = g_new(UovoXppOption, 1);
  *option = (UovoXppOption){g_strchomp(g_ascii_strdown(equals + 1, end - equals - 1)), place};
  /* Each fold names one more state. */
  g_hash_table_insert(
      xpp->options,
      g_str_equal(key, "fold") ? g_strconcat("fold ", option->value, NULL) : g_strdup(key), option);
}

void uovo_xpp_read_options(UovoXpp *xpp, const UovoXppLine *line, const char *text)
{
  const char *sign = text - 1;
  while (*(text += strspn(text, ", \t"))) {
    const char *end = text + strcspn(text, ", ");
    const char *equals = memchr(text, '=', (size_t)(end - text));
    UovoPlace place = uovo_xpp_place(line, text, end);
    if (text == sign + 1)
      uovo_xpp_warn(xpp, place, _("XPPAUT ignores this option, as no space follows the @"));
    else if (!equals || equals == text || equals + 1 == end)
      uovo_xpp_warn(xpp, uovo_xpp_whole(line),
                    _("XPPAUT ignores an option unless it is key=value, without spaces"));
    else
      read_option(xpp, text, equals, end, place);
    text = end;
  }
}

static const UovoXppOption *option_of(const UovoXpp *xpp, const char *key)
{
  return g_hash_table_lookup(xpp->options, key);
}

static double number_of(UovoXpp *xpp, const char *key, double fallback)
{
  const UovoXppOption *option = option_of(xpp, key);
  return option ? uovo_xpp_leading_number(xpp, option->value, option->place) : fallback;
}

static double positive_of(UovoXpp *xpp, const char *key, double fallback)
{
  double value = number_of(xpp, key, fallback);
  if (!(value > 0))
    uovo_diagnostic_set(&xpp->error, option_of(xpp, key)->place, _("“%s” must be above zero"), key);
  return value;
}

static const Method *choose_method(UovoXpp *xpp)
{
  const UovoXppOption *option = option_of(xpp, "meth");
  if (!option)
    return &methods[0];
  for (size_t i = 0; i < G_N_ELEMENTS(methods); i++) {
    const Method *method = &methods[i];
    if (method->spellings[0] != option->value[0])
      continue;
    if (!uovo_xpp_begins_one_of(option->value, method->spellings))
      uovo_xpp_warn(xpp, option->place,
                    _("XPPAUT goes by the first letters, and reads “%.40s” as “%.*s”"),
                    option->value, (int)strcspn(method->spellings, " "), method->spellings);
    if (!method->same)
      uovo_xpp_warn(xpp, option->place, _("Uovo lacks this method, and uses %s in its place"),
                    method->ours);
    return method;
  }
  if (option->value[0] == 'v')
    uovo_xpp_refuse_feature(xpp, option->place, _("integral equations (volterra)"));
  else if (uovo_xpp_begins_one_of(option->value, "discrete"))
    uovo_xpp_refuse_feature(xpp, option->place, _("discrete maps (meth=discrete)"));
  else
    uovo_diagnostic_set(&xpp->error, option->place,
                        _("XPPAUT takes the method “%.40s” for a discrete map, which Uovo does not "
                          "support"),
                        option->value);
  return &methods[0];
}

static void add_run(UovoXpp *xpp, UovoDocument *document, double total, double dt)
{
  const Method *method = choose_method(xpp);
  UovoGroup *run = uovo_document_add(document, uovo_group_new(UOVO_GROUP_RUN, "XPPAUT"));
  uovo_group_set(run, "method", method->ours);
  uovo_group_set(run, "step", method->adaptive ? "adaptive" : "fixed");
  if (method->adaptive) {
    if (option_of(xpp, "tol"))
      uovo_group_set_double(run, "rtol", positive_of(xpp, "tol", 1));
    if (option_of(xpp, "atol"))
      uovo_group_set_double(run, "atol", positive_of(xpp, "atol", 1));
    return;
  }
  uovo_group_set_double(run, "h", dt);
  double steps = total / dt;
  const UovoXppOption *given = option_of(xpp, option_of(xpp, "dt") ? "dt" : "total");
  if (given && fabs(steps - round(steps)) > 0.01)
    uovo_xpp_warn(
        xpp, given->place,
        _("XPPAUT stops at a whole number of steps; Uovo goes to the end of the interval"));
}

/* The quantity on an axis: NULL for time, and @fallback if none is given. */
static const UovoXppItem *axis_of(UovoXpp *xpp, const char *key, const UovoXppItem *fallback)
{
  const UovoXppOption *option = option_of(xpp, key);
  if (!option)
    return fallback;
  if (g_str_equal(option->value, "t"))
    return NULL;
  const UovoXppItem *item = uovo_xpp_find(xpp->columns, option->value);
  item = item ? item : uovo_xpp_find(xpp->names, option->value);
  if (item && item->kind != UOVO_XPP_FUNCTION)
    return item;
  uovo_xpp_warn(xpp, option->place, _("“%.40s” is not defined, so it cannot be plotted"),
                option->value);
  return fallback;
}

static void set_range(UovoXpp *xpp, UovoGroup *pane, const char *key, const char *const ends[2],
                      const double defaults[2])
{
  const double range[2] = {number_of(xpp, ends[0], defaults[0]),
                           number_of(xpp, ends[1], defaults[1])};
  if ((option_of(xpp, ends[0]) || option_of(xpp, ends[1])) && range[0] < range[1] &&
      isfinite(range[1] - range[0]))
    uovo_group_set_doubles(pane, key, range, 2);
}

static bool is_angle(UovoXpp *xpp, const UovoXppItem *item)
{
  if (!item)
    return false;
  g_autofree char *lower = g_ascii_strdown(item->name, -1);
  g_autofree char *key = g_strconcat("fold ", lower, NULL);
  return option_of(xpp, key) && fabs(number_of(xpp, "tor_per", 2 * G_PI) - 2 * G_PI) < 0.01;
}

static const char *spelling_of(const UovoXppItem *item)
{
  return item ? item->spelling : "t";
}

static void show_curves(UovoXpp *xpp, UovoGroup *pane, const UovoXppItem *first)
{
  g_autoptr(GString) curves = g_string_new(spelling_of(first));
  double count = number_of(xpp, "nplot", 1);
  for (int i = 2; i <= MOST_CURVES && i <= count; i++) {
    const UovoXppItem *item = axis_of(xpp, (const char[]){'y', 'p', (char)('0' + i), '\0'}, NULL);
    if (item)
      g_string_append_printf(curves, ", %s", item->spelling);
  }
  uovo_group_set(pane, "view", "solution");
  uovo_group_set(pane, "show", curves->str);
}

static void add_panes(UovoXpp *xpp, UovoDocument *document, const UovoXppItem *first_state)
{
  static const char *const hints[] = {"xp", "yp", "xlo", "xhi", "ylo", "yhi", "nplot"};
  bool hinted = false;
  for (size_t i = 0; i < G_N_ELEMENTS(hints); i++)
    hinted |= option_of(xpp, hints[i]) != NULL;
  if (!hinted)
    return;
  const UovoXppItem *x = axis_of(xpp, "xp", NULL);
  const UovoXppItem *y = axis_of(xpp, "yp", first_state);
  bool solid = option_of(xpp, "axes") && option_of(xpp, "axes")->value[0] == '3';
  UovoGroup *pane = uovo_document_add(document, uovo_group_new(UOVO_GROUP_PANE, ""));
  if (!x && !solid) {
    show_curves(xpp, pane, y);
  } else {
    uovo_group_set(pane, "view", "phase");
    uovo_group_set(pane, "x", spelling_of(x));
    uovo_group_set(pane, "y", spelling_of(y));
    UovoGroup *beside = uovo_document_add(document, uovo_group_new(UOVO_GROUP_PANE, ""));
    uovo_group_set(beside, "view", "solution");
  }
  /* In three dimensions the ranges are those of the projection. */
  if (solid) {
    uovo_group_set(pane, "z", spelling_of(axis_of(xpp, "zp", first_state)));
  } else if (x && (is_angle(xpp, x) || is_angle(xpp, y))) {
    uovo_group_set(pane, "wrap", !is_angle(xpp, y) ? "x" : is_angle(xpp, x) ? "both" : "y");
  } else {
    set_range(xpp, pane, "x-range", (const char *const[]){"xlo", "xhi"}, (const double[]){0, 20});
    set_range(xpp, pane, "y-range", (const char *const[]){"ylo", "yhi"}, (const double[]){-1, 1});
  }
}

void uovo_xpp_apply_options(UovoXpp *xpp, UovoDocument *document, double interval[2])
{
  double total = positive_of(xpp, "total", 20);
  double dt = number_of(xpp, "dt", 0.05);
  if (dt == 0)
    uovo_diagnostic_set(&xpp->error, option_of(xpp, "dt")->place, _("“dt” must not be zero"));
  interval[0] = number_of(xpp, "t0", 0);
  interval[1] = interval[0] + copysign(total, dt);
  add_run(xpp, document, total, fabs(dt));
  for (guint i = 0; i < xpp->items->len; i++) {
    const UovoXppItem *item = xpp->items->pdata[i];
    if (item->kind == UOVO_XPP_STATE) {
      add_panes(xpp, document, item);
      return;
    }
  }
}
