/* Repeats a create-run-destroy round, and expects the process to be no larger for it. */
#ifndef NO_GROWTH_H
#define NO_GROWTH_H

#include <malloc.h>

#include "expect.h"

enum { WINDOW = 100, ROUNDS = 1000 };

/* A thread that is never joined keeps its stack mapped. */
static int count_mappings(void) {
    FILE *maps = fopen("/proc/self/maps", "r");
    int lines = 0, letter;
    EXPECT(maps);
    while ((letter = fgetc(maps)) != EOF)
        lines += letter == '\n';
    fclose(maps);
    return lines;
}

/* The least, because the bytes in use swing: the thread pool frees its queues in batches. */
static size_t least_heap_over(int rounds, double (*round)(void)) {
    const double wirelength = round();
    size_t least = (size_t)-1;
    for (int done = 1; done < rounds; done++) {
        EXPECT(round() == wirelength);
        const struct mallinfo2 heap = mallinfo2();
        if (heap.uordblks + heap.hblkhd < least)
            least = heap.uordblks + heap.hblkhd;
    }
    return least;
}

/* The smallest leak, one block a round, is 32 bytes. */
static void expect_no_growth(double (*round)(void)) {
    least_heap_over(WINDOW, round);
    const int mappings = count_mappings();
    const size_t before = least_heap_over(WINDOW, round);
    least_heap_over(ROUNDS - WINDOW, round);
    EXPECT(least_heap_over(WINDOW, round) < before + 16 * ROUNDS);
    EXPECT(count_mappings() < mappings + ROUNDS / 10);
}

#endif
