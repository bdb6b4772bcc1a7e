/* A program written against spform 1.1.0 that calls every function which that release added, and
 * reads the files that it wrote. It must pass unchanged with every later version. Run it in this
 * folder, with a path that it may write to. */
#include <spform.h>
#include <stdio.h>
#include <string.h>

static int failures = 0;

static void check(int holds, int line, const char *what) {
  if (holds) return;
  printf("new_api.c:%d: %s\n", line, what);
  ++failures;
}
#define CHECK(condition) check(condition, __LINE__, #condition)

/* The sample, whole and as triplets of its lower triangle. */
static const double kWhole[3][3] = {{4, 0, -0.1}, {0, 1e-300, 1.0 / 3}, {-0.1, 1.0 / 3, 6e22}};
static const int kRow[] = {2, 0, 2, 1, 2};
static const int kCol[] = {2, 0, 0, 1, 1};
static const double kVal[] = {6e22, 4, -0.1, 1e-300, 1.0 / 3};

static struct spform_arrays sample_arrays(void) {
  struct spform_arrays arrays = {.row = kRow, .col = kCol, .val = kVal};
  arrays.index_type = SPFORM_INDEX_32;
  arrays.value_type = SPFORM_VALUE_DOUBLE;
  return arrays;
}

static spform_matrix *sample(const char *to, const struct spform_options *options) {
  const struct spform_arrays arrays = sample_arrays();
  spform_matrix *a = NULL;
  CHECK(spform_import_any("coo", SPFORM_SYMMETRIC, 3, 3, 5, &arrays, to, &a, options, NULL) == 0);
  return a;
}

static double entry(const spform_matrix *a, int i, int j) {
  double value = -99;
  CHECK(spform_get_entry(a, i, j, &value, NULL) == 0);
  return value;
}

static int has_text(const spform_matrix *a, int which, const char *text) {
  const char *found = "";
  return spform_get_text(a, which, &found, NULL) == 0 && strcmp(found, text) == 0;
}

/* Also releases the handle. */
static int is_the_sample(spform_matrix **a) {
  struct spform_info info;
  int same = *a != NULL && spform_query(*a, &info) == 0 && info.m == 3 && info.n == 3;
  for (int k = 0; same && k < 9; ++k) same = entry(*a, k / 3, k % 3) == kWhole[k / 3][k % 3];
  spform_free(a);
  return same;
}

static void own_arrays(void) {
  const struct spform_arrays arrays = sample_arrays();
  const struct spform_options to_base_1 = {.switch_base = 1, .strict = 1};
  const struct spform_options mapped = {.keep_map = 1};
  const double other_values[] = {1, 2, 3, 4, 5};
  int row[5];
  int ptr[4];
  double val[5];
  struct spform_info info;
  struct spform_buffers buffers = {.row = row, .ptr = ptr, .val = val};
  buffers.row_length = buffers.val_length = 5;
  buffers.ptr_length = 4;
  buffers.index_type = SPFORM_INDEX_32;
  buffers.value_type = SPFORM_VALUE_DOUBLE;
  CHECK(spform_convert_arrays("coo", SPFORM_SYMMETRIC, 3, 3, 5, &arrays, "csc", &buffers, &info,
                              &to_base_1, NULL) == 0);
  CHECK(info.ne == 5 && ptr[0] == 1 && ptr[3] == 6 && row[1] == 3 && val[1] == -0.1);

  spform_matrix *a = sample("csc", &mapped);
  buffers.row = buffers.ptr = NULL;
  CHECK(spform_map_values(a, SPFORM_VALUE_DOUBLE, other_values, 5, &buffers, NULL) == 0);
  CHECK(val[0] == 2 && val[4] == 1 && is_the_sample(&a));
}

/* [A B'; B 0] with B = [7 8 9]. */
static void blocks(void) {
  const struct spform_options mapped = {.keep_map = 1};
  const double scales[] = {2, -1};
  double b[] = {7, 8, 9};
  double val[8];
  const struct spform_buffers buffers = {
      .val = val, .val_length = 8, .value_type = SPFORM_VALUE_DOUBLE};
  spform_matrix *a = sample(NULL, NULL);
  spform_matrix *kkt = NULL;
  struct spform_block pieces[] = {{.matrix = a},
                                  {.format = "dense", .m = 1, .n = 3, .ne = 3, .row_offset = 3}};
  pieces[1].arrays.val = b;
  pieces[1].arrays.value_type = SPFORM_VALUE_DOUBLE;
  CHECK(spform_import_blocks(SPFORM_SYMMETRIC, 4, 4, 2, pieces, NULL, "csr", &kkt, &mapped, NULL) ==
        0);
  CHECK(entry(kkt, 0, 0) == 4 && entry(kkt, 1, 3) == 8 && entry(kkt, 3, 3) == 0);

  const struct spform_indices first_three = {.count = 3};
  spform_matrix *part = NULL;
  CHECK(spform_submatrix(kkt, &first_three, &first_three, &part, NULL, NULL) == 0);
  CHECK(is_the_sample(&part));

  CHECK(spform_set_block_values(kkt, 2, pieces, scales, NULL) == 0);
  b[2] = 10;
  CHECK(spform_map_block_values(kkt, 2, pieces, scales, &buffers, NULL) == 0);
  CHECK(val[0] == 8 && val[7] == -10 && entry(kkt, 3, 2) == -9);
  spform_free(&kkt);
  spform_free(&a);
}

static void storage_formats(void) {
  const struct spform_options general = {.symmetry_out = SPFORM_TO_GENERAL};
  const char *formats[] = {"band", "dense_by_columns(ld=5)", "block_csr(r=3,c=3)"};
  for (int k = 0; k < 3; ++k) {
    spform_matrix *a = sample(formats[k], &general);
    spform_matrix *copy = NULL;
    CHECK(spform_copy(a, &copy, NULL) == 0 && is_the_sample(&copy));
    spform_free(&a);
  }
}

/* Counts the matrices, which must all be the sample, and closes the reader. */
static int samples_in(spform_reader **reader) {
  int count = 0;
  spform_matrix *a = NULL;
  struct spform_file_info info;
  while (spform_read_next(*reader, NULL, &a, &info, NULL) == 0 && a != NULL) {
    CHECK(info.matrix_number == ++count && is_the_sample(&a));
  }
  spform_close_reader(reader);
  return count;
}

static void new_files(const char *path) {
  spform_matrix *a = sample(NULL, NULL);
  spform_writer *writer = NULL;
  spform_reader *reader = NULL;
  char *data = NULL;
  int64_t size = 0;
  CHECK(spform_open_writer(path, "compressedmatrix", -1, &writer, NULL, NULL) == 0);
  for (int k = 0; k < 3; ++k) CHECK(spform_write_next(writer, a, NULL) >= 0);
  CHECK(spform_close_writer(&writer, 1, NULL) == 0 && writer == NULL);
  CHECK(spform_open_reader(path, &reader, NULL, NULL) == 0 && samples_in(&reader) == 3);

  CHECK(spform_write_memory(a, &data, &size, "mat", NULL, NULL) >= 0);
  CHECK(spform_open_reader_memory(data, size, &reader, NULL, NULL) == 0 &&
        samples_in(&reader) == 1);
  CHECK(spform_write_bytes(data, size, path, NULL) == 0);
  CHECK(spform_open_reader(path, &reader, NULL, NULL) == 0 && samples_in(&reader) == 1);
  CHECK(remove(path) == 0);
  spform_free_memory(&data);
  spform_free(&a);
}

struct old_file {
  const char *path;
  const char *file_format; /* Only for a file without a header. */
  int count;
  int symmetry;
  int which_text;
  const char *text;
};

static const struct old_file kOldFiles[] = {
    {"sample.mtx", NULL, 1, SPFORM_SYMMETRIC, SPFORM_TEXT_COMMENTS, "A comment"},
    {"sample_array.mtx.gz", NULL, 1, SPFORM_SYMMETRIC, SPFORM_TEXT_COMMENTS, "A comment"},
    {"sample.rb", NULL, 1, SPFORM_SYMMETRIC, SPFORM_TEXT_TITLE, "A title"},
    {"sample.hb", NULL, 1, SPFORM_SYMMETRIC, SPFORM_TEXT_NAME, "SAMPLE"},
    {"sample.cm", NULL, 1, SPFORM_GENERAL, SPFORM_TEXT_NAME, "SAMPLE"},
    {"sample._wt", NULL, 2, SPFORM_GENERAL, SPFORM_TEXT_NAME, "SAMPLE"},
    {"sample.complete", NULL, 1, SPFORM_GENERAL, SPFORM_TEXT_NAME, "SAMPLE"},
    {"sample.triplets", "triplets", 1, SPFORM_GENERAL, SPFORM_TEXT_NAME, ""},
    {"sample.csv", "csv", 1, SPFORM_GENERAL, SPFORM_TEXT_NAME, ""},
    {"sample.cov", NULL, 1, SPFORM_GENERAL, SPFORM_TEXT_ROW_NAMES, "r1\nr2\nr3"},
    {"sample.jco", NULL, 1, SPFORM_GENERAL, SPFORM_TEXT_COL_NAMES, "c1\nc2\nc3"},
    {"sample_extended.jcb", NULL, 1, SPFORM_GENERAL, SPFORM_TEXT_ROW_NAMES, "r1\nr2\nr3"},
    {"sample.npy", NULL, 1, SPFORM_GENERAL, SPFORM_TEXT_NAME, NULL},
    {"sample.npz", NULL, 1, SPFORM_GENERAL, SPFORM_TEXT_NAME, NULL},
    {"sample_deflated.npz", NULL, 1, SPFORM_GENERAL, SPFORM_TEXT_NAME, NULL},
    {"sample.petsc", NULL, 2, SPFORM_GENERAL, SPFORM_TEXT_NAME, NULL},
    {"sample_64.petsc", NULL, 1, SPFORM_GENERAL, SPFORM_TEXT_NAME, NULL},
    {"sample.mat", NULL, 1, SPFORM_GENERAL, SPFORM_TEXT_NAME, "SAMPLE"},
    {"sample_deflated.mat", NULL, 1, SPFORM_GENERAL, SPFORM_TEXT_NAME, "SAMPLE"}};

static void old_file(const struct old_file *file) {
  const int harmless = SPFORM_WARNING_MORE_MATRICES;
  struct spform_options options = {.file_format = file->file_format};
  const int failures_before = failures;
  int64_t count = 0;
  CHECK(spform_count_matrices(file->path, &count, &options, NULL) == 0 && count == file->count);
  for (options.matrix_number = 1; options.matrix_number <= count; ++options.matrix_number) {
    struct spform_info info;
    spform_matrix *a = NULL;
    CHECK((spform_read(file->path, NULL, &a, &options, NULL) & ~harmless) == 0);
    CHECK(spform_query(a, &info) == 0 && info.symmetry == file->symmetry);
    CHECK(file->text == NULL || has_text(a, file->which_text, file->text));
    CHECK(is_the_sample(&a));
  }
  if (failures > failures_before) printf("  in %s\n", file->path);
}

int main(int argc, char **argv) {
  if (argc != 2) return 2;
  own_arrays();
  blocks();
  storage_formats();
  new_files(argv[1]);
  for (size_t k = 0; k < sizeof kOldFiles / sizeof kOldFiles[0]; ++k) {
#ifdef SPFORM_TEST_WITHOUT_NPZ /* The library was built without minizip. */
    if (strstr(kOldFiles[k].path, ".npz") != NULL) continue;
#endif
    old_file(&kOldFiles[k]);
  }
  return failures == 0 ? 0 : 1;
}
