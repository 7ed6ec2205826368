#include "config.h"

#include "solve/methods.h"

#include <glib/gi18n-lib.h>

static const UovoMethod *const methods[] = {
    &uovo_method_auto,
    &uovo_method_hbvm,
    &uovo_method_gauss,
    &uovo_method_equip,
    &uovo_method_radau,
    &uovo_method_avf,
    &uovo_method_discrete_gradient,
    &uovo_method_gbdf,
    &uovo_method_gam,
    &uovo_method_etr,
    &uovo_method_etr2,
    &uovo_method_tom,
    &uovo_method_bdf,
    &uovo_method_adams_bashforth,
    &uovo_method_adams_moulton,
    &uovo_method_two_step_midpoint,
    &uovo_method_simpson,
    &uovo_method_euler,
    &uovo_method_implicit_euler,
    &uovo_method_trapezoidal,
    &uovo_method_midpoint,
    &uovo_method_rk4,
    &uovo_method_dopri5,
    &uovo_method_symplectic_euler,
    &uovo_method_verlet,
    &uovo_method_lmm,
    &uovo_method_rk,
    &uovo_method_forward,
    &uovo_method_miller,
    &uovo_method_olver,
};

const UovoMethod *uovo_method_at(size_t index)
{
  return index < G_N_ELEMENTS(methods) ? methods[index] : NULL;
}

const UovoMethod *uovo_method_find(const char *name)
{
  const UovoMethod *method;
  for (size_t i = 0; (method = uovo_method_at(i)); i++)
    if (g_ascii_strcasecmp(method->name, name) == 0)
      break;
  return method;
}

const char *uovo_method_family_label(UovoMethodFamily family)
{
  static const char *const labels[] = {
      [UOVO_FAMILY_AUTOMATIC] = N_("Chosen for you"),
      [UOVO_FAMILY_LINE_INTEGRAL] = N_("Line integral and collocation"),
      [UOVO_FAMILY_BOUNDARY_VALUE] = N_("Boundary value methods"),
      [UOVO_FAMILY_MULTISTEP] = N_("Classical multistep"),
      [UOVO_FAMILY_ONE_STEP] = N_("Classical one-step"),
      [UOVO_FAMILY_USER] = N_("Your own"),
      [UOVO_FAMILY_RECURRENCE] = N_("Recurrences"),
  };
  return _(labels[family]);
}

/* Why the method does not fit, or NULL. */
static char *misfit(const UovoMethod *method, const UovoProblem *problem)
{
  const char *name = method->name;
  bool for_recurrences = method->family == UOVO_FAMILY_RECURRENCE;
  if (for_recurrences != (problem->kind == UOVO_PROBLEM_RECURRENCE))
    return for_recurrences
               ? g_strdup_printf(_("“%s” solves recurrences, not differential equations"), name)
               : g_strdup_printf(_("“%s” solves differential equations; for a recurrence use "
                                   "forward, miller or olver"),
                                 name);
  if (problem->kind == UOVO_PROBLEM_BOUNDARY && !method->tableau && !method->multistep)
    return g_strdup_printf(_("“%s” solves initial value problems only"), name);
  if (method->flags & UOVO_METHOD_NEEDS_H && !problem->has_energy)
    return g_strdup_printf(_("“%s” needs an energy: give the problem a Hamiltonian H"), name);
  if (method->flags & UOVO_METHOD_NEEDS_PAIRS && problem->n_pairs == 0)
    return g_strdup_printf(_("“%s” needs coordinates and momenta: give a Hamiltonian H(q, p), or "
                             "equations of second order"),
                           name);
  return NULL;
}

bool uovo_method_fits(const UovoMethod *method, const UovoProblem *problem, GError **error)
{
  if (method->family == UOVO_FAMILY_AUTOMATIC)
    return true;
  g_autofree char *reason = misfit(method, problem);
  if (reason)
    g_set_error_literal(error, UOVO_ERROR, UOVO_ERROR_UNSUPPORTED, reason);
  return !reason;
}

static size_t count_arguments(const UovoMethod *method)
{
  size_t count = 0;
  while (count < UOVO_MAX_METHOD_ARGUMENTS && method->arguments[count].name)
    count++;
  return count;
}

void uovo_method_spec_init(UovoMethodSpec *spec, const UovoMethod *method)
{
  *spec = (UovoMethodSpec){.method = method};
  for (size_t i = 0; i < count_arguments(method); i++)
    spec->arguments[i] = method->arguments[i].fallback;
  if (method->parse && !method->parse(spec, method->example, NULL))
    g_assert_not_reached();
}

static void set_unknown_method(const char *name, GError **error)
{
  const char *names[G_N_ELEMENTS(methods) + 1] = {NULL};
  for (size_t i = 0; uovo_method_at(i); i++)
    names[i] = uovo_method_at(i)->name;
  const char *closest = uovo_closest_word(name, names);
  if (closest)
    g_set_error(error, UOVO_ERROR, UOVO_ERROR_INVALID,
                _("There is no method “%s”. Did you mean “%s”?"), name, closest);
  else
    g_set_error(error, UOVO_ERROR, UOVO_ERROR_INVALID, _("There is no method “%s”"), name);
}

static void set_usage(const UovoMethod *method, GError **error)
{
  if (!method->parse && count_arguments(method) == 0) {
    g_set_error(error, UOVO_ERROR, UOVO_ERROR_INVALID, _("“%s” takes no arguments"), method->name);
    return;
  }
  UovoMethodSpec example;
  uovo_method_spec_init(&example, method);
  g_autofree char *text = uovo_method_spec_to_text(&example);
  g_set_error(error, UOVO_ERROR, UOVO_ERROR_INVALID, _("Write “%s” with its arguments, as in %s"),
              method->name, text);
}

static bool parse_argument(const UovoMethod *method, size_t index, const char *text, int *value,
                           GError **error)
{
  const UovoMethodArgument *argument = &method->arguments[index];
  gint64 number = 0;
  if (g_ascii_string_to_signed(text, 10, argument->min, argument->max, &number, NULL) &&
      (number - argument->min) % MAX(argument->stride, 1) == 0) {
    *value = (int)number;
    return true;
  }
  /* Translators: a method's name, its argument's name, and the least and greatest values. */
  g_set_error(error, UOVO_ERROR, UOVO_ERROR_INVALID,
              argument->stride < 2     ? _("In “%s”, %s must be a whole number from %d to %d")
              : argument->min % 2 == 0 ? _("In “%s”, %s must be an even number from %d to %d")
                                       : _("In “%s”, %s must be an odd number from %d to %d"),
              method->name, argument->name, argument->min, argument->max);
  return false;
}

/* @text is what stands between the brackets. */
static bool parse_arguments(UovoMethodSpec *spec, const char *text, GError **error)
{
  const UovoMethod *method = spec->method;
  if (method->parse && *text)
    return method->parse(spec, text, error);

  g_auto(GStrv) words = g_strsplit(text, ",", -1);
  if (method->parse || g_strv_length(words) != count_arguments(method)) {
    set_usage(method, error);
    return false;
  }
  for (size_t i = 0; words[i]; i++)
    if (!parse_argument(method, i, g_strstrip(words[i]), &spec->arguments[i], error))
      return false;
  return true;
}

bool uovo_method_spec_parse(UovoMethodSpec *spec, const char *text, GError **error)
{
  g_autofree char *name = g_strstrip(g_ascii_strdown(text, -1));
  char *inside = strchr(name, '(');
  if (inside) {
    if (!g_str_has_suffix(name, ")")) {
      g_set_error(error, UOVO_ERROR, UOVO_ERROR_INVALID, _("“%s” must end with a closing bracket"),
                  name);
      return false;
    }
    name[strlen(name) - 1] = '\0';
    *inside++ = '\0';
  }
  g_strdelimit(g_strchomp(name), " _", '-');

  UovoMethodSpec parsed = {.method = uovo_method_find(name)};
  if (!parsed.method) {
    set_unknown_method(name, error);
    return false;
  }
  if (!parse_arguments(&parsed, inside ? g_strstrip(inside) : "", error) ||
      (parsed.method->check && !parsed.method->check(&parsed, error)))
    return false;
  *spec = parsed;
  return true;
}

static char *with_arguments(const char *head, const UovoMethodSpec *spec)
{
  size_t count = count_arguments(spec->method);
  GString *text = g_string_new(head);
  for (size_t i = 0; i < count; i++)
    g_string_append_printf(text, "%c%d", i == 0 ? '(' : ',', spec->arguments[i]);
  if (count > 0)
    g_string_append_c(text, ')');
  return g_string_free(text, false);
}

char *uovo_method_spec_to_text(const UovoMethodSpec *spec)
{
  if (!spec->method->print)
    return with_arguments(spec->method->name, spec);
  g_autofree char *inside = spec->method->print(spec);
  return g_strdup_printf("%s(%s)", spec->method->name, inside);
}

char *uovo_method_spec_label(const UovoMethodSpec *spec)
{
  return with_arguments(_(spec->method->label), spec);
}

int uovo_method_spec_order(const UovoMethodSpec *spec)
{
  return spec->method->order ? spec->method->order(spec) : 0;
}
