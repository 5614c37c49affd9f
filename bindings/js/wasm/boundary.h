/* Marks the functions that the module imports or exports. A linter sees ordinary functions. */
#ifndef WASM_BOUNDARY_H
#define WASM_BOUNDARY_H

#ifdef __wasm__
#define IMPORT(module, name) __attribute__((import_module(module), import_name(name)))
#define EXPORT(name) __attribute__((export_name(name)))
#else
#define IMPORT(module, name)
#define EXPORT(name)
#endif

#endif
