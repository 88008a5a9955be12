/* A thousand designs in a row leave nothing behind. */
#include "../no_growth.h"
#include "small_design.h"

int main(void) {
    expect_no_growth(one_round);
    return 0;
}
