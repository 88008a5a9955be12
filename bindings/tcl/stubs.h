/* The part of Tcl's C interface that the extension uses, for the major version TCL_MAJOR: 8 or 9.
 *
 * A host hands each extension a table of its functions, the stubs, whose slots stay fixed within a major version.
 * With the slots stated here, one build serves both versions on any system, and needs no Tcl of its own.
 * tests/clients/tcl/stubs.sh holds this file to Tcl's own headers, and to a running Tcl. */
#ifndef PEF_TCL_STUBS_H
#define PEF_TCL_STUBS_H

#include <stddef.h>

#if TCL_MAJOR == 8
#define BY_VERSION(in_8, in_9) in_8
#elif TCL_MAJOR == 9
#define BY_VERSION(in_8, in_9) in_9
#else
#error "define TCL_MAJOR as 8 or 9"
#endif

#define TCL_OK 0
#define TCL_ERROR 1
#define TCL_BREAK 3
#define TCL_EXACT 1
#define TCL_EVAL_GLOBAL 0x20000
#define TCL_STUB_MAGIC ((int)BY_VERSION(0xFCA3BACF, 0xFCA3BAD3))

typedef BY_VERSION(int, ptrdiff_t) Tcl_Size;
typedef long long Tcl_WideInt;
typedef struct Tcl_Obj Tcl_Obj;
typedef struct Tcl_Namespace Tcl_Namespace;
typedef struct Tcl_Command_ *Tcl_Command;
typedef struct Tcl_Encoding_ *Tcl_Encoding;
typedef struct Tcl_InterpState_ *Tcl_InterpState;

typedef struct {
    int magic;
    const void *hooks;
    void (*slots[])(void);
} Stubs;

/* Only the head of an interpreter, which is the same in every version. */
typedef struct {
    const char *refusal; /* Tcl shows this if an extension cannot use the stubs. */
    void (*free_refusal)(void);
    int unused;
    const Stubs *stubs;
} Tcl_Interp;

typedef int Tcl_ObjCmdProc(void *data, Tcl_Interp *interp, int count, Tcl_Obj *const words[]);
typedef void Tcl_CmdDeleteProc(void *data);
typedef void Tcl_InterpDeleteProc(void *data, Tcl_Interp *interp);

typedef struct {
    int isNativeObjectProc;
    Tcl_ObjCmdProc *objProc;
    void *objClientData;
    void *others[BY_VERSION(5, 7)];
} Tcl_CmdInfo;

typedef struct {
    char *string;
    Tcl_Size length;
    Tcl_Size capacity;
    char space[200];
} Tcl_DString;

/* Set by Pef_Init. */
extern const Stubs *stubs;

#define STUB(slot, result, ...) ((result (*)(__VA_ARGS__))stubs->slots[slot])

#define Tcl_Alloc STUB(3, BY_VERSION(char, void) *, BY_VERSION(unsigned, size_t))
#define Tcl_AppendObjToErrorInfo STUB(574, void, Tcl_Interp *, Tcl_Obj *)
#define Tcl_AttemptAlloc STUB(428, BY_VERSION(char, void) *, BY_VERSION(unsigned, size_t))
#define Tcl_CreateObjCommand \
    STUB(96, Tcl_Command, Tcl_Interp *, const char *, Tcl_ObjCmdProc *, void *, Tcl_CmdDeleteProc *)
#define Tcl_DStringFree STUB(120, void, Tcl_DString *)
#define Tcl_DbDecrRefCount STUB(19, void, Tcl_Obj *, const char *, int)
#define Tcl_DbIncrRefCount STUB(20, void, Tcl_Obj *, const char *, int)
#define Tcl_DeleteCommandFromToken STUB(104, int, Tcl_Interp *, Tcl_Command)
#define Tcl_DictObjGet STUB(495, int, Tcl_Interp *, Tcl_Obj *, Tcl_Obj *, Tcl_Obj **)
#define Tcl_DictObjPut STUB(494, int, Tcl_Interp *, Tcl_Obj *, Tcl_Obj *, Tcl_Obj *)
#define Tcl_DictObjSize STUB(BY_VERSION(497, 663), int, Tcl_Interp *, Tcl_Obj *, Tcl_Size *)
#define Tcl_DuplicateObj STUB(29, Tcl_Obj *, Tcl_Obj *)
#define Tcl_EvalObjEx STUB(293, int, Tcl_Interp *, Tcl_Obj *, int)
#define Tcl_ExternalToUtfDString STUB(296, char *, Tcl_Encoding, const char *, Tcl_Size, Tcl_DString *)
#define Tcl_FSGetNativePath STUB(469, const void *, Tcl_Obj *)
#define Tcl_FindCommand STUB(515, Tcl_Command, Tcl_Interp *, const char *, Tcl_Namespace *, int)
#define Tcl_Free STUB(4, void, BY_VERSION(char, void) *)
#define Tcl_FreeEncoding STUB(299, void, Tcl_Encoding)
#define Tcl_GetAssocData STUB(150, void *, Tcl_Interp *, const char *, Tcl_InterpDeleteProc **)
#define Tcl_GetCommandInfo STUB(159, int, Tcl_Interp *, const char *, Tcl_CmdInfo *)
#define Tcl_GetDoubleFromObj STUB(35, int, Tcl_Interp *, Tcl_Obj *, double *)
#define Tcl_GetEncoding STUB(301, Tcl_Encoding, Tcl_Interp *, const char *)
#define Tcl_GetIndexFromObjStruct \
    STUB(304, int, Tcl_Interp *, Tcl_Obj *, const void *, Tcl_Size, const char *, int, BY_VERSION(int, void) *)
#define Tcl_GetStringFromObj STUB(BY_VERSION(41, 651), char *, Tcl_Obj *, Tcl_Size *)
#define Tcl_GetWideIntFromObj STUB(487, int, Tcl_Interp *, Tcl_Obj *, Tcl_WideInt *)
#define Tcl_InterpDeleted STUB(184, int, Tcl_Interp *)
#define Tcl_ListObjAppendElement STUB(44, int, Tcl_Interp *, Tcl_Obj *, Tcl_Obj *)
#define Tcl_ListObjGetElements STUB(BY_VERSION(45, 661), int, Tcl_Interp *, Tcl_Obj *, Tcl_Size *, Tcl_Obj ***)
#define Tcl_ListObjIndex STUB(46, int, Tcl_Interp *, Tcl_Obj *, Tcl_Size, Tcl_Obj **)
#define Tcl_ListObjLength STUB(BY_VERSION(47, 662), int, Tcl_Interp *, Tcl_Obj *, Tcl_Size *)
#define Tcl_NewDoubleObj STUB(51, Tcl_Obj *, double)
#define Tcl_NewListObj STUB(53, Tcl_Obj *, Tcl_Size, Tcl_Obj *const *)
#define Tcl_NewObj STUB(55, Tcl_Obj *, void)
#define Tcl_NewStringObj STUB(56, Tcl_Obj *, const char *, Tcl_Size)
#define Tcl_NewWideIntObj STUB(488, Tcl_Obj *, Tcl_WideInt)
#define Tcl_ObjPrintf STUB(578, Tcl_Obj *, const char *, ...)
#define Tcl_PkgProvideEx STUB(0, int, Tcl_Interp *, const char *, const char *, const void *)
#define Tcl_PkgRequireEx STUB(1, const char *, Tcl_Interp *, const char *, const char *, int, void *)
#define Tcl_Preserve STUB(201, void, void *)
#define Tcl_Release STUB(216, void, void *)
#define Tcl_ResetResult STUB(217, void, Tcl_Interp *)
#define Tcl_RestoreInterpState STUB(536, int, Tcl_Interp *, Tcl_InterpState)
#define Tcl_SaveInterpState STUB(535, Tcl_InterpState, Tcl_Interp *, int)
#define Tcl_SetAssocData STUB(223, void, Tcl_Interp *, const char *, Tcl_InterpDeleteProc *, void *)
#define Tcl_SetObjErrorCode STUB(234, void, Tcl_Interp *, Tcl_Obj *)
#define Tcl_SetObjResult STUB(235, void, Tcl_Interp *, Tcl_Obj *)
#define Tcl_UtfToExternalDString STUB(333, char *, Tcl_Encoding, const char *, Tcl_Size, Tcl_DString *)
#define Tcl_WrongNumArgs STUB(264, void, Tcl_Interp *, Tcl_Size, Tcl_Obj *const *, const char *)

#if TCL_MAJOR == 8
#define Tcl_GetBooleanFromObj STUB(32, int, Tcl_Interp *, Tcl_Obj *, int *)
#else
#define Tcl_GetBoolFromObj STUB(675, int, Tcl_Interp *, Tcl_Obj *, int, char *)
#define Tcl_GetBooleanFromObj(interp, value, truth) Tcl_GetBoolFromObj(interp, value, sizeof(int), (char *)(truth))
#endif

/* These have no slot in both versions. */
#define Tcl_DecrRefCount(value) Tcl_DbDecrRefCount(value, __FILE__, __LINE__)
#define Tcl_IncrRefCount(value) Tcl_DbIncrRefCount(value, __FILE__, __LINE__)
#define Tcl_GetString(value) Tcl_GetStringFromObj(value, NULL)
#define Tcl_NewBooleanObj(truth) Tcl_NewWideIntObj((truth) != 0)

#endif
