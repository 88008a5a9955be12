/* Values and errors on their way between Tcl and pef. */
#include <limits.h>
#include <string.h>

#include "binding.h"

Call begin_call(Tcl_Interp *interp, Object *object, int count, Tcl_Obj *const words[]) {
    Call call = {interp, object, object ? object->plan : NULL, count, words, Tcl_NewObj(), NULL};
    Tcl_IncrRefCount(call.held);
    return call;
}

int end_call(Call *call, int code) {
    Tcl_DecrRefCount(call->held);
    while (call->blocks) {
        Block *block = call->blocks;
        call->blocks = block->next;
        Tcl_Free((void *)block);
    }
    return code;
}

/* Keeps a value until the call ends, and frees it then if it is new, as an item of a Tcl 9 list may be. */
Tcl_Obj *hold(Call *call, Tcl_Obj *value) {
    append(call->held, value);
    return value;
}

static int fail(Call *call, pef_status status, Tcl_Obj *message) {
    Tcl_Obj *code[] = {Tcl_NewStringObj("PEF", -1), Tcl_NewStringObj(pef_status_name(status), -1)};
    /* Not toupper, which follows the locale. */
    for (char *letter = Tcl_GetString(code[1]); *letter; letter++)
        if (*letter >= 'a' && *letter <= 'z')
            *letter = (char)(*letter - 'a' + 'A');
    Tcl_SetObjResult(call->interp, message);
    Tcl_SetObjErrorCode(call->interp, Tcl_NewListObj(2, code));
    return TCL_ERROR;
}

/* An array that lasts until the call ends. */
int borrow(Call *call, size_t count, size_t size, void **memory) {
    int fits = count < INT_MAX / size - sizeof(Block);
    Block *block = fits ? (Block *)Tcl_AttemptAlloc((unsigned)(sizeof *block + count * size)) : NULL;
    if (!block)
        return fail(call, PEF_ERROR_LIMIT, Tcl_NewStringObj("there is not enough memory", -1));
    block->next = call->blocks;
    call->blocks = block;
    *memory = block + 1;
    return TCL_OK;
}

int answer(Call *call, Tcl_Obj *result) {
    Tcl_SetObjResult(call->interp, result);
    return TCL_OK;
}

int refuse(Call *call, Tcl_Obj *message) {
    return fail(call, PEF_ERROR_INVALID_ARGUMENT, message);
}

int check_on(Call *call, const pef_floorplan *plan, pef_status status) {
    return status == PEF_OK ? TCL_OK : fail(call, status, new_text(pef_last_error(plan)));
}

int check(Call *call, pef_status status) {
    return check_on(call, call->plan, status);
}

/* Tcl's own strings are not quite UTF-8: NUL differs, and in 8.6 so do characters past U+FFFF. */
int get_text(Call *call, Tcl_Obj *value, const char **text) {
    Tcl_DString bytes;
    Tcl_Encoding utf8 = Tcl_GetEncoding(NULL, "utf-8");
    const char *converted = Tcl_UtfToExternalDString(utf8, Tcl_GetString(value), -1, &bytes);
    size_t length = (size_t)bytes.length;
    void *copy;
    int code = borrow(call, length + 1, 1, &copy);
    if (code == TCL_OK)
        *text = memcpy(copy, converted, length + 1);
    Tcl_DStringFree(&bytes);
    Tcl_FreeEncoding(utf8);
    TRY(code);
    if (strlen(*text) != length)
        return refuse(call, Tcl_ObjPrintf("\"%s\" holds a NUL character", Tcl_GetString(value)));
    return TCL_OK;
}

int get_id(Call *call, Tcl_Obj *value, const char *what, uint32_t *id) {
    Tcl_WideInt number;
    TRY(Tcl_GetWideIntFromObj(call->interp, value, &number));
    if (number < 0 || number > UINT32_MAX)
        return refuse(call, Tcl_ObjPrintf("there is no %s %s", what, Tcl_GetString(value)));
    *id = (uint32_t)number;
    return TCL_OK;
}

/* The array lasts until the call ends. */
int get_ids(Call *call, Tcl_Obj *list, IdReader *read, const uint32_t **ids, size_t *count) {
    Tcl_Size length;
    TRY(Tcl_ListObjLength(call->interp, list, &length));
    Tcl_Obj *item;
    void *memory;
    TRY(borrow(call, (size_t)length, sizeof(uint32_t), &memory));
    uint32_t *all = memory;
    for (Tcl_Size index = 0; index < length; index++) {
        TRY(Tcl_ListObjIndex(call->interp, list, index, &item));
        TRY(read(call, hold(call, item), &all[index]));
    }
    *ids = all;
    *count = (size_t)length;
    return TCL_OK;
}

/* Removes what the call's first word lists. */
int remove_listed(Call *call, IdReader *read, pef_status (*remover)(pef_floorplan *, const uint32_t *, size_t)) {
    const uint32_t *ids;
    size_t count;
    TRY(get_ids(call, call->words[0], read, &ids, &count));
    return check(call, remover(call->plan, ids, count));
}

Tcl_Obj *new_text(const char *text) {
    Tcl_DString characters;
    Tcl_Encoding utf8 = Tcl_GetEncoding(NULL, "utf-8");
    Tcl_Obj *value = Tcl_NewStringObj(Tcl_ExternalToUtfDString(utf8, text, -1, &characters), -1);
    Tcl_DStringFree(&characters);
    Tcl_FreeEncoding(utf8);
    return value;
}

/* A list of exactly `count` numbers; `form` describes it in the error. */
int get_numbers(Call *call, Tcl_Obj *list, int count, const char *form, double *numbers) {
    Tcl_Size length;
    Tcl_Obj **items;
    TRY(Tcl_ListObjGetElements(call->interp, list, &length, &items));
    if (length != count)
        return refuse(call, Tcl_ObjPrintf("expected %s but got \"%s\"", form, Tcl_GetString(list)));
    for (int index = 0; index < count; index++)
        TRY(Tcl_GetDoubleFromObj(call->interp, items[index], &numbers[index]));
    return TCL_OK;
}

Tcl_Obj *new_numbers(int count, const double *numbers) {
    Tcl_Obj *list = Tcl_NewObj();
    for (int index = 0; index < count; index++)
        append(list, Tcl_NewDoubleObj(numbers[index]));
    return list;
}

int get_rect(Call *call, Tcl_Obj *list, pef_rect *rect) {
    double numbers[4];
    TRY(get_numbers(call, list, 4, "{x y width height}", numbers));
    *rect = (pef_rect){numbers[0], numbers[1], numbers[2], numbers[3]};
    return TCL_OK;
}

Tcl_Obj *new_rect(pef_rect rect) {
    return new_numbers(4, (double[]){rect.x, rect.y, rect.width, rect.height});
}

Tcl_Obj *new_rects(const pef_rect *rects, size_t count) {
    Tcl_Obj *list = Tcl_NewObj();
    for (size_t index = 0; index < count; index++)
        append(list, new_rect(rects[index]));
    return list;
}

/* Looks up the word at `position`, which a value must follow, in a static table whose rows start with
 * a name. There are no abbreviations, which a later flag could make ambiguous. */
int get_flag(Call *call, int position, const void *table, size_t row_size, int *index) {
    Tcl_Obj *flag = call->words[position];
    TRY(Tcl_GetIndexFromObjStruct(call->interp, flag, table, (int)row_size, "option", TCL_EXACT, index));
    if (position + 1 == call->count)
        return refuse(call, Tcl_ObjPrintf("value for \"%s\" missing", Tcl_GetString(flag)));
    return TCL_OK;
}

void put(Tcl_Obj *dict, const char *key, Tcl_Obj *value) {
    Tcl_DictObjPut(NULL, dict, Tcl_NewStringObj(key, -1), value);
}

void append(Tcl_Obj *list, Tcl_Obj *value) {
    Tcl_ListObjAppendElement(NULL, list, value);
}
