#include "config.h"

#include "app/completion.h"

#include <glib/gi18n-lib.h>

enum {
  SHORTEST_PREFIX = 2, /* unless the user asks: most names have one letter */
  MOST_PROPOSALS = 200,
};

#define UOVO_TYPE_PROPOSAL (uovo_proposal_get_type())
G_DECLARE_FINAL_TYPE(UovoProposal, uovo_proposal, UOVO, PROPOSAL, GObject)

struct _UovoProposal {
  GObject parent;
  char *word;
  const char *kind; /* translated, or NULL */
};

G_DEFINE_FINAL_TYPE_WITH_CODE(UovoProposal, uovo_proposal, G_TYPE_OBJECT,
                              G_IMPLEMENT_INTERFACE(GTK_SOURCE_TYPE_COMPLETION_PROPOSAL, NULL))

static void uovo_proposal_finalize(GObject *object)
{
  g_free(UOVO_PROPOSAL(object)->word);
  G_OBJECT_CLASS(uovo_proposal_parent_class)->finalize(object);
}

static void uovo_proposal_class_init(UovoProposalClass *class)
{
  G_OBJECT_CLASS(class)->finalize = uovo_proposal_finalize;
}

static void uovo_proposal_init(G_GNUC_UNUSED UovoProposal *self)
{
}

#define UOVO_TYPE_COMPLETION (uovo_completion_get_type())
G_DECLARE_FINAL_TYPE(UovoCompletion, uovo_completion, UOVO, COMPLETION, GObject)

struct _UovoCompletion {
  GObject parent;
  UovoWorkspace *workspace; /* weak: GtkSourceView lets go of its providers late */
};

static void provider_init(GtkSourceCompletionProviderInterface *interface);

G_DEFINE_FINAL_TYPE_WITH_CODE(UovoCompletion, uovo_completion, G_TYPE_OBJECT,
                              G_IMPLEMENT_INTERFACE(GTK_SOURCE_TYPE_COMPLETION_PROVIDER,
                                                    provider_init))

typedef struct {
  const char *prefix;
  GPtrArray *proposals;
  bool is_whole; /* the prefix is a name as it stands */
} Search;

static void consider(Search *search, const char *word, const char *kind)
{
  search->is_whole |= g_str_equal(word, search->prefix);
  if (!g_str_has_prefix(word, search->prefix) || search->proposals->len == MOST_PROPOSALS)
    return;
  for (guint i = 0; i < search->proposals->len; i++)
    if (g_str_equal(UOVO_PROPOSAL(search->proposals->pdata[i])->word, word))
      return;

  UovoProposal *proposal = g_object_new(UOVO_TYPE_PROPOSAL, NULL);
  proposal->word = g_strdup(word);
  proposal->kind = kind;
  g_ptr_array_add(search->proposals, proposal);
}

static void consider_all(Search *search, const char *const *words, const char *kind)
{
  for (; words && *words; words++)
    consider(search, *words, kind);
}

static void consider_problem(Search *search, const UovoProblem *problem)
{
  consider_all(search, problem->states, _("state"));
  for (size_t i = 0; i < problem->n_parameters; i++)
    consider(search, problem->parameters[i].name, _("parameter"));
  consider_all(search, problem->invariants, _("invariant"));
  consider_all(search, problem->quantities, _("quantity"));
}

static bool is_in_comment(const GtkTextIter *iter)
{
  GtkTextIter start = *iter;
  gtk_text_iter_set_line_offset(&start, 0);
  g_autofree char *before = gtk_text_iter_get_slice(&start, iter);
  return strchr(before, '#') != NULL;
}

static void refilter(GtkSourceCompletionProvider *provider, GtkSourceCompletionContext *context,
                     GListModel *model)
{
  UovoCompletion *self = UOVO_COMPLETION(provider);
  UovoScene *scene = self->workspace ? uovo_workspace_get_scene(self->workspace) : NULL;
  g_autofree char *prefix = gtk_source_completion_context_get_word(context);
  g_autoptr(GPtrArray) proposals = g_ptr_array_new_with_free_func(g_object_unref);
  Search search = {.prefix = prefix, .proposals = proposals};
  bool asked = gtk_source_completion_context_get_activation(context) ==
               GTK_SOURCE_COMPLETION_ACTIVATION_USER_REQUESTED;
  GtkTextIter start;
  GtkTextIter end;

  if (gtk_source_completion_context_get_bounds(context, &start, &end) && !is_in_comment(&start) &&
      (asked || g_utf8_strlen(prefix, -1) >= SHORTEST_PREFIX)) {
    if (scene)
      consider_problem(&search, scene->model->problem);
    consider_all(&search, uovo_language_words(), NULL);
  }
  g_list_store_splice(G_LIST_STORE(model), 0, g_list_model_get_n_items(model), proposals->pdata,
                      search.is_whole && !asked ? 0 : proposals->len);
}

static GListModel *populate(GtkSourceCompletionProvider *provider,
                            GtkSourceCompletionContext *context, G_GNUC_UNUSED GError **error)
{
  GListModel *model = G_LIST_MODEL(g_list_store_new(UOVO_TYPE_PROPOSAL));
  refilter(provider, context, model);
  return model;
}

static void display(G_GNUC_UNUSED GtkSourceCompletionProvider *provider,
                    G_GNUC_UNUSED GtkSourceCompletionContext *context,
                    GtkSourceCompletionProposal *proposal, GtkSourceCompletionCell *cell)
{
  GtkSourceCompletionColumn column = gtk_source_completion_cell_get_column(cell);
  const char *text = NULL;

  if (column == GTK_SOURCE_COMPLETION_COLUMN_TYPED_TEXT)
    text = UOVO_PROPOSAL(proposal)->word;
  else if (column == GTK_SOURCE_COMPLETION_COLUMN_AFTER)
    text = UOVO_PROPOSAL(proposal)->kind;
  gtk_source_completion_cell_set_text(cell, text);
}

static void activate(G_GNUC_UNUSED GtkSourceCompletionProvider *provider,
                     GtkSourceCompletionContext *context, GtkSourceCompletionProposal *proposal)
{
  GtkTextBuffer *buffer = GTK_TEXT_BUFFER(gtk_source_completion_context_get_buffer(context));
  GtkTextIter start;
  GtkTextIter end;

  if (!gtk_source_completion_context_get_bounds(context, &start, &end))
    return;
  gtk_text_buffer_delete(buffer, &start, &end);
  gtk_text_buffer_insert(buffer, &start, UOVO_PROPOSAL(proposal)->word, -1);
}

static void provider_init(GtkSourceCompletionProviderInterface *interface)
{
  interface->populate = populate;
  interface->refilter = refilter;
  interface->display = display;
  interface->activate = activate;
}

static void uovo_completion_finalize(GObject *object)
{
  g_clear_weak_pointer(&UOVO_COMPLETION(object)->workspace);
  G_OBJECT_CLASS(uovo_completion_parent_class)->finalize(object);
}

static void uovo_completion_class_init(UovoCompletionClass *class)
{
  G_OBJECT_CLASS(class)->finalize = uovo_completion_finalize;
}

static void uovo_completion_init(G_GNUC_UNUSED UovoCompletion *self)
{
}

GtkSourceCompletionProvider *uovo_completion_new(UovoWorkspace *workspace)
{
  UovoCompletion *self = g_object_new(UOVO_TYPE_COMPLETION, NULL);
  g_set_weak_pointer(&self->workspace, workspace);
  return GTK_SOURCE_COMPLETION_PROVIDER(self);
}
