/* Convolves two short arrays. It is C, and also C++. */
#include <dealias.h>
#include <stdio.h>

int main(void) {
    const double signal[] = {1, 2, 3}, kernel[] = {1, 1};
    const int64_t signal_shape[] = {3}, kernel_shape[] = {2};
    double output[4];
    dealias_handle plan;
    if (dealias_plan(DEALIAS_DOUBLE, 1, signal_shape, kernel_shape, NULL, &plan) ||
        dealias_convolve(plan, signal, NULL, kernel, NULL, output, NULL) || dealias_destroy(plan)) {
        fprintf(stderr, "%s\n", dealias_last_error());
        return 1;
    }
    printf("%g %g %g %g\n", output[0], output[1], output[2], output[3]);
    return 0;
}
