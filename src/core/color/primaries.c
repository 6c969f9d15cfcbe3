#include "primaries.h"

#include <math.h>

typedef struct {
    double at[3][3];
} Matrix;

static const VkpPrimaries SRGB = VKP_BT709_PRIMARIES;
static const Matrix XYZ_TO_CONES = {
    {{0.8951, 0.2664, -0.1614}, {-0.7502, 1.7135, 0.0367}, {0.0389, -0.0685, 1.0296}}};

static Matrix product(Matrix a, Matrix b) {
    Matrix result = {{{0}}};
    for (int row = 0; row < 3; row++)
        for (int column = 0; column < 3; column++)
            for (int i = 0; i < 3; i++) result.at[row][column] += a.at[row][i] * b.at[i][column];
    return result;
}

static double cofactor(const Matrix *m, int row, int column) {
    const double *upper = m->at[(row + 1) % 3], *lower = m->at[(row + 2) % 3];
    return upper[(column + 1) % 3] * lower[(column + 2) % 3] -
           upper[(column + 2) % 3] * lower[(column + 1) % 3];
}

static Matrix inverse(Matrix m) {
    double determinant = 0;
    for (int i = 0; i < 3; i++) determinant += m.at[0][i] * cofactor(&m, 0, i);
    Matrix result;
    for (int row = 0; row < 3; row++)
        for (int column = 0; column < 3; column++)
            result.at[column][row] = cofactor(&m, row, column) / determinant;
    return result;
}

/* The diagonal matrix of what `from_xyz` makes of a white of luminance 1. */
static Matrix response(Matrix from_xyz, const double white[2]) {
    Matrix result = {{{0}}};
    for (int i = 0; i < 3; i++) {
        const double *row = from_xyz.at[i];
        result.at[i][i] =
            (row[0] * white[0] + row[1] * white[1] + row[2] * (1 - white[0] - white[1])) / white[1];
    }
    return result;
}

static Matrix to_xyz(const VkpPrimaries *primaries) {
    const double *red = primaries->red, *green = primaries->green, *blue = primaries->blue;
    Matrix unscaled = {{{red[0], green[0], blue[0]},
                        {red[1], green[1], blue[1]},
                        {1 - red[0] - red[1], 1 - green[0] - green[1], 1 - blue[0] - blue[1]}}};
    return product(unscaled, response(inverse(unscaled), primaries->white));
}

static Matrix adaptation_to(const double white[2]) {
    Matrix gains = product(response(XYZ_TO_CONES, white), inverse(response(XYZ_TO_CONES, SRGB.white)));
    return product(inverse(XYZ_TO_CONES), product(gains, XYZ_TO_CONES));
}

/* Rounding leaves traces where there should be 0, which a steep curve would make visible. */
static VkpMatrix scaled(Matrix m, double scale) {
    VkpMatrix result;
    for (int row = 0; row < 3; row++)
        for (int column = 0; column < 3; column++)
            result.rows[row][column] =
                fabs(m.at[row][column]) < 1e-9 ? 0 : (float)(m.at[row][column] * scale);
    return result;
}

void vkp_primaries_matrices(const VkpPrimaries *primaries, double white, VkpMatrix *from_srgb,
                            VkpMatrix *to_srgb) {
    Matrix matrix = to_xyz(&SRGB);
    bool is_xyz = primaries->red[0] == 1 && primaries->green[1] == 1;
    if (!is_xyz)
        matrix = product(inverse(to_xyz(primaries)), product(adaptation_to(primaries->white), matrix));
    *from_srgb = scaled(matrix, white);
    *to_srgb = scaled(inverse(matrix), 1 / white);
}
