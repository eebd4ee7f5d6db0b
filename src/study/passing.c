#include "study/passing.h"

#include "base/members.h"
#include "study/outcome.h"

static bool case_passes(const struct study_case *item) {
  bool passes = case_is_ok(item);
  for (const cJSON *check = items_of(item->outcome, "checks"); check; check = check->next) {
    passes &= cJSON_IsTrue(member_of(check, "ok"));
  }
  return passes;
}

void summarise_passing(struct json_tree *tree, const struct plan *plan,
                       const struct study_case *cases) {
  bool has_checks = false;
  for (int index = 0; index < plan->case_count; index++) {
    has_checks |= items_of(cases[index].outcome, "checks") != NULL;
  }
  if (plan->sweep_count == 0 || !has_checks) {
    return;
  }
  cJSON *list = tree_put(tree, tree->root, "passing", cJSON_CreateArray());
  int choices = plan->case_count / plan->load_case_count;
  for (int choice = 0; choice < choices; choice++) {
    bool passes = true;
    for (int index = choice; index < plan->case_count; index += choices) {
      passes &= case_passes(&cases[index]);
    }
    cJSON *object = passes ? tree_put(tree, list, NULL, cJSON_CreateObject()) : NULL;
    for (int sweep = 0; object && sweep < plan->sweep_count; sweep++) {
      const struct setting *setting = &cases[choice].values[sweep]->setting;
      tree->broken |= !cJSON_AddItemToObject(object, setting->key, cJSON_Parse(setting->value));
    }
  }
}
