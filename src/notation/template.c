#include "notation/template.h"

#include "base/vector.h"

typedef struct {
  const Term *term;
  const char *rest; // NULL until the template is chosen.
  char mark;
} Frame;

bool template_write(Context *context, Text *out, const Term *term,
                    TemplateChooser *choose, void *state) {
  VECTOR(Frame) frames = {0};
  (void)VECTOR_PUSH(context, &frames, (Frame){term, NULL});
  while (frames.count && !failed(context) && context_tick(context)) {
    Frame *top = &VECTOR_TOP(&frames);
    const char *rest =
        top->rest ? top->rest : choose(state, out, top->term, top->mark);
    if (!rest) break;
    size_t length = strcspn(rest, "%");
    text_add_bytes(out, rest, length);
    if (!rest[length]) {
      frames.count--;
      continue;
    }
    rest += length + 1;
    char mark = (char)(*rest < '0' ? *rest++ : '\0');
    top->rest = rest + 1;
    Frame child = {term_child(top->term, (size_t)(*rest - '0')), NULL, mark};
    (void)VECTOR_PUSH(context, &frames, child);
  }
  VECTOR_FREE(context, &frames);
  return !failed(context);
}
