/* Tells the kinds of line apart, and collects what each declares. */
#include "config.h"

#include "problem/xpp/import.h"

#include <glib/gi18n-lib.h>
#include <string.h>

typedef enum {
  WORD_PARAMETERS,
  WORD_INITIAL,
  WORD_AUX,
  WORD_BOUNDARY,
  WORD_SKIPPED,
  WORD_DONE,
  WORD_REFUSED,
} Word;

/* XPPAUT looks only at the start of a keyword. */
static const struct {
  const char *start;
  Word word;
  const char *spellings; /* what may be meant, or the feature that is refused */
} keywords[] = {
    {"p", WORD_PARAMETERS, "parameters params pars"},
    {"n", WORD_PARAMETERS, "numbers"},
    {"i", WORD_INITIAL, "initials inits"},
    {"au", WORD_AUX, "auxiliary"},
    {"b", WORD_BOUNDARY, "bdry bndry boundary"},
    {"d", WORD_DONE, "done"},
    {"se", WORD_SKIPPED, "set"},
    {"on", WORD_SKIPPED, "only"},
    {"w", WORD_REFUSED, N_("noise (wiener)")},
    {"m", WORD_REFUSED, N_("Markov variables (markov)")},
    {"t", WORD_REFUSED, N_("tables (table)")},
    {"g", WORD_REFUSED, N_("events (global)")},
    {"v", WORD_REFUSED, N_("integral equations (volterra)")},
    {"so", WORD_REFUSED, N_("algebraic equations (solve)")},
    {"sp", WORD_REFUSED, N_("networks (special)")},
    {"e", WORD_REFUSED, N_("compiled libraries (export)")},
    {"o", WORD_REFUSED, N_("option files (options)")},
};

static const struct {
  const char *name;
  const char *feature;
} refused_functions[] = {
    {"delay", N_("delays (delay)")},
    {"del_shft", N_("delays (del_shft)")},
    {"ran", N_("noise (ran)")},
    {"normal", N_("noise (normal)")},
    {"poisson", N_("noise (poisson)")},
    {"int", N_("integral equations (int)")},
    {"sum", N_("sums over an index (sum)")},
    {"shift", N_("computed indices (shift)")},
    {"ishift", N_("computed indices (ishift)")},
    {"besseli", N_("modified Bessel functions (besseli)")},
};

static const char *skip_blanks(const char *text)
{
  return text + strspn(text, " \t");
}

static char *without_blanks(const char *from, const char *to)
{
  GString *text = g_string_new(NULL);
  for (; from < to; from++) {
    if (!g_ascii_isspace(*from))
      g_string_append_c(text, *from);
  }
  return g_string_free(text, FALSE);
}

static bool is_name(const char *text)
{
  return *text && !text[uovo_xpp_name_length(text)];
}

/* Before any formula is translated, so that what we lack is named rather than its side effects. */
static void refuse_functions(UovoXpp *xpp, const UovoXppLine *line, const char *formula)
{
  for (const char *c = formula; *c;) {
    size_t length = uovo_xpp_name_length(c);
    char next = *skip_blanks(c + length);
    for (size_t i = 0; length && next && strchr("({[", next) && i < G_N_ELEMENTS(refused_functions);
         i++) {
      const char *name = refused_functions[i].name;
      if (length == strlen(name) && g_ascii_strncasecmp(c, name, length) == 0 &&
          (next != '(') == g_str_equal(name, "int"))
        uovo_xpp_refuse_feature(xpp, uovo_xpp_place(line, c, c + length),
                                _(refused_functions[i].feature));
    }
    c = skip_blanks(c + MAX(length, 1));
  }
}

static UovoXppItem *add_formula(UovoXpp *xpp, UovoXppKind kind, char *name, const UovoXppLine *line,
                                const char *equals)
{
  UovoXppItem *item =
      uovo_xpp_add(xpp, kind, name, uovo_xpp_place(line, skip_blanks(line->text), equals));
  item->line = line;
  item->formula = equals + 1;
  refuse_functions(xpp, line, item->formula);
  return item;
}

/* Reads "a=1,b=2 c". */
static void read_values(UovoXpp *xpp, UovoXppKind kind, const UovoXppLine *line, const char *text)
{
  while (!xpp->error && *(text += strspn(text, ", \t"))) {
    const char *end = text + strcspn(text, ", ");
    const char *after = text + uovo_xpp_name_length(text);
    UovoPlace place = uovo_xpp_place(line, text, end);
    if (after == text && text[-1] == ' ' && *text != '=') {
      /* Of the number after "a= " there is a warning already. */
      if (text[-2] != '=')
        uovo_xpp_warn(xpp, place, _("XPPAUT ignores “%.*s” here"), (int)MIN(end - text, 40), text);
    } else if (after == text || (after < end && *after != '=')) {
      uovo_diagnostic_set(&xpp->error, place, _("Write name=number, without spaces"));
    } else {
      UovoXppItem *item = uovo_xpp_add(xpp, kind, g_strndup(text, (size_t)(after - text)), place);
      g_autofree char *value = after < end ? g_strndup(after + 1, (size_t)(end - after - 1)) : NULL;
      item->value = value ? uovo_xpp_leading_number(xpp, g_strchomp(value), place) : 0;
    }
    text = end;
  }
}

static void read_aux(UovoXpp *xpp, const UovoXppLine *line, const char *text)
{
  const char *equals = strchr(text, '=');
  if (equals && equals > text)
    add_formula(xpp, UOVO_XPP_AUX, without_blanks(text, equals), line, equals);
  else
    uovo_diagnostic_set(&xpp->error, uovo_xpp_whole(line), _("Write aux name=formula"));
}

static void add_comment(UovoXpp *xpp, const UovoXppLine *line, const char *prefix, const char *text)
{
  uovo_xpp_add(xpp, UOVO_XPP_COMMENT, g_strconcat(prefix, text, NULL), uovo_xpp_whole(line));
}

static void read_keyword_line(UovoXpp *xpp, const UovoXppLine *line, const char *text,
                              size_t length)
{
  g_autofree char *word = g_ascii_strdown(text, (gssize)length);
  UovoPlace place = uovo_xpp_place(line, text, text + length);
  const char *rest = skip_blanks(text + length);
  size_t i = 0;
  while (i < G_N_ELEMENTS(keywords) && !g_str_has_prefix(word, keywords[i].start))
    i++;
  if (i == G_N_ELEMENTS(keywords) || (!*rest && keywords[i].word != WORD_DONE)) {
    uovo_xpp_warn(xpp, place, _("XPPAUT ignores this line"));
    add_comment(xpp, line, "# ", text);
    return;
  }
  const char *spellings = keywords[i].spellings;
  if (keywords[i].word != WORD_REFUSED && !uovo_xpp_begins_one_of(word, spellings))
    uovo_xpp_warn(xpp, place, _("XPPAUT goes by the first letters, and reads “%.40s” as “%.*s”"),
                  word, (int)strcspn(spellings, " "), spellings);
  switch (keywords[i].word) {
  case WORD_PARAMETERS:
  case WORD_INITIAL:
    read_values(xpp, keywords[i].word == WORD_INITIAL ? UOVO_XPP_INITIAL : UOVO_XPP_PARAMETER, line,
                rest);
    break;
  case WORD_AUX:
    read_aux(xpp, line, rest);
    break;
  case WORD_BOUNDARY:
    add_comment(xpp, line, "# bdry ", rest);
    break;
  case WORD_SKIPPED:
    add_comment(xpp, line, "# ", text);
    break;
  case WORD_DONE:
    xpp->done = true;
    break;
  case WORD_REFUSED:
    uovo_xpp_refuse_feature(xpp, place, _(spellings));
    break;
  }
}

/* Reads what has a bracket on its left side: x(0), x(t+1) or f(u,v). */
static bool read_bracketed(UovoXpp *xpp, const UovoXppLine *line, const char *left, size_t length,
                           const char *equals)
{
  g_autofree char *inside = g_strndup(left + length + 1, strlen(left) - length - 2);
  UovoPlace place = uovo_xpp_place(line, skip_blanks(line->text), equals);
  if (g_str_equal(inside, "0")) {
    g_autofree char *value = without_blanks(equals + 1, equals + strlen(equals));
    refuse_functions(xpp, line, equals);
    uovo_xpp_add(xpp, UOVO_XPP_INITIAL, g_strndup(left, length), place)->value =
        uovo_xpp_leading_number(xpp, value, uovo_xpp_whole(line));
    return true;
  }
  if (g_ascii_strcasecmp(inside, "t+1") == 0) {
    uovo_xpp_refuse_feature(xpp, place, _("discrete maps (x(t+1))"));
    return true;
  }
  g_auto(GStrv) arguments = g_strsplit(inside, ",", -1);
  for (size_t i = 0; arguments[i]; i++) {
    if (!is_name(arguments[i]) || i == UOVO_XPP_MOST_ARGUMENTS)
      return false;
  }
  if (!arguments[0])
    return false;
  add_formula(xpp, UOVO_XPP_FUNCTION, g_strndup(left, length), line, equals)->arguments =
      g_steal_pointer(&arguments);
  return true;
}

/* @left is what stands before the = sign, without blanks. */
static bool read_definition(UovoXpp *xpp, const UovoXppLine *line, const char *left,
                            const char *equals)
{
  UovoPlace place = uovo_xpp_place(line, skip_blanks(line->text), equals);
  size_t length = uovo_xpp_name_length(left);
  const char *after = left + length;
  if (g_str_equal(left, "0")) {
    uovo_xpp_refuse_feature(xpp, place, _("algebraic equations (0=)"));
  } else if (*left == '!' && is_name(left + 1)) {
    add_formula(xpp, UOVO_XPP_DERIVED, g_strdup(left + 1), line, equals);
  } else if (is_name(left)) {
    add_formula(xpp, UOVO_XPP_FIXED, g_strdup(left), line, equals);
  } else if (length > 0 && !after[strspn(after, "'")]) {
    const UovoXppItem *state =
        add_formula(xpp, UOVO_XPP_STATE, g_strndup(left, length), line, equals);
    if (after[1])
      uovo_xpp_warn(xpp, place, _("XPPAUT has first-order equations only, and reads this as %s'"),
                    state->name);
  } else if (g_ascii_tolower(*left) == 'd' && uovo_xpp_name_length(left + 1) && *after == '/' &&
             g_ascii_tolower(after[1]) == 'd' && is_name(after + 2)) {
    add_formula(xpp, UOVO_XPP_STATE, g_strndup(left + 1, length - 1), line, equals);
    if (g_ascii_strcasecmp(after + 2, "t") != 0)
      uovo_xpp_warn(xpp, place, _("XPPAUT reads every derivative as one by t"));
  } else {
    return length > 0 && *after == '(' && g_str_has_suffix(after, ")") &&
           read_bracketed(xpp, line, left, length, equals);
  }
  return true;
}

void uovo_xpp_read_statement(UovoXpp *xpp, const UovoXppLine *line)
{
  const char *text = skip_blanks(line->text);
  size_t length = uovo_xpp_name_length(text);
  const char *rest = skip_blanks(text + length);
  if (g_ascii_strncasecmp(text, "#include ", strlen("#include ")) == 0) {
    uovo_xpp_refuse_feature(xpp, uovo_xpp_whole(line), _("included files (#include)"));
  } else if (!*text || *text == '#' || *text == '"') {
    add_comment(xpp, line, *text ? "#" : "", text + (*text != '\0'));
  } else if (*text == '@') {
    uovo_xpp_read_options(xpp, line, text + 1);
  } else if (length > 0 && (!*rest || (rest > text + length && !strchr("='/", *rest) &&
                                       (*rest != '(' || !strchr(rest, '='))))) {
    read_keyword_line(xpp, line, text, length);
  } else {
    const char *equals = strchr(text, '=');
    g_autofree char *left = equals ? without_blanks(text, equals) : NULL;
    if (!left || !read_definition(xpp, line, left, equals))
      uovo_diagnostic_set(&xpp->error, uovo_xpp_whole(line),
                          _("This is not an equation, a definition or a keyword of XPPAUT"));
  }
}
