/* The tags of modules. */
#include "binding.h"

int set_tag_method(Call *call) {
    uint32_t id;
    const char *key, *value;
    TRY(find_module(call, call->words[0], &id));
    TRY(get_text(call, call->words[1], &key));
    TRY(get_text(call, call->words[2], &value));
    return check(call, pef_set_tag(call->plan, id, key, value));
}

int tags_method(Call *call) {
    uint32_t id;
    size_t count;
    TRY(find_module(call, call->words[0], &id));
    TRY(check(call, pef_count_tags(call->plan, id, &count)));
    Tcl_Obj *tags = hold(call, Tcl_NewObj());
    for (size_t index = 0; index < count; index++) {
        const char *key, *value;
        TRY(check(call, pef_get_tag(call->plan, id, index, &key, &value)));
        append(tags, new_text(key));
        append(tags, new_text(value));
    }
    return answer(call, tags);
}
