// Choice of the instruction set at run time. Nothing is fused or reordered, so all give the same
// bits.
#ifndef FUNIS_BASE_PROCESSOR_H
#define FUNIS_BASE_PROCESSOR_H

// Compiles a function once for each instruction set, and picks one when the program loads.
#if defined(__x86_64__) && !defined(FUNIS_PORTABLE)
#define FOR_EACH_PROCESSOR __attribute__((target_clones("avx2", "default")))
#else
#define FOR_EACH_PROCESSOR
#endif

#endif
