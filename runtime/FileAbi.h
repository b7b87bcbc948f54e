// What generated code knows about files and `read`; see Abi.h for conventions.
// Generated code knows the types and builds the values. The runtime knows the formats.
#pragma once

#include "runtime/Abi.h"

namespace mgs::runtime {

enum class CellKind : int64_t { Bool, Int, Float, String, Choice };

/// The constructors of a variant.
struct Choices {
  int64_t count;
  const char *const *names;
};

struct Column {
  /// Of a record's field, or else empty.
  const char *name;
  CellKind kind;
  int64_t isOptional;
  const Choices *choices;
};

enum class RowKind : int64_t {
  Record,   ///< Columns are found by name.
  Tuple,    ///< Columns are taken in order. A scalar is a tuple of one.
  Sequence, ///< Any number of cells, which one column describes.
};

struct RowFormat {
  RowKind kind;
  int64_t columnCount;
  const Column *columns;
};

enum class TopologyKind : int64_t { Seq, Set, Bag, Lattice, Graph };

struct Reading;
struct CsvInput;
struct CsvOutput;

/// How `show` writes a collection.
struct CollectionFormat {
  TopologyKind kind;
  int64_t rank;
  const char *name;
  const char *wrapName;
  const Layout *layout;
  /// Reads one element, and stores it.
  void (*readElement)(Reading *, std::byte *);
};

extern "C" {

// `read`. Each call takes the next piece of the text, or raises an error.
Reading *mgs_read_open(const char *place, const String *text);
int64_t mgs_read_accept(Reading *reading, const char *token);
void mgs_read_expect(Reading *reading, const char *token);
int64_t mgs_read_int(Reading *reading);
double mgs_read_float(Reading *reading);
String *mgs_read_string(Reading *reading);
int64_t mgs_read_choice(Reading *reading, const Choices *choices);
View mgs_read_collection(Reading *reading, const CollectionFormat *format);
void mgs_read_close(Reading *reading);

// Text.
String *mgs_read_text(const char *place, const String *path);
View mgs_read_lines(const char *place, const String *path, const Layout *strings);
void mgs_write_text(const char *place, const String *path, const String *text);

// Reading CSV. A `column` counts the items of the program's row, not the cells of the file's.
CsvInput *mgs_csv_open(const char *place, const String *path, const RowFormat *format);
/// The number of columns in the next row, or zero at the end.
int64_t mgs_csv_next_row(CsvInput *input);
int64_t mgs_csv_is_empty(CsvInput *input, int64_t column);
/// An int, a bool or the number of a constructor.
int64_t mgs_csv_int(CsvInput *input, int64_t column);
double mgs_csv_float(CsvInput *input, int64_t column);
String *mgs_csv_string(CsvInput *input, int64_t column);
void mgs_csv_close(CsvInput *input);

// Writing CSV, cell by cell.
CsvOutput *mgs_csv_create(const char *place, const String *path, const RowFormat *format);
void mgs_csv_put_empty(CsvOutput *output);
void mgs_csv_put_int(CsvOutput *output, int64_t value);
void mgs_csv_put_float(CsvOutput *output, double value);
void mgs_csv_put_string(CsvOutput *output, const String *value);
void mgs_csv_end_row(CsvOutput *output);
void mgs_csv_commit(CsvOutput *output);

View mgs_read_rle(const char *place, const String *path, const Layout *ints);
void mgs_write_rle(const char *place, const String *path, View grid);

// Grids of colours. The prefixes `mgs_png_` and `mgs_gif_` tell the driver what to link with.
View mgs_png_read(const char *place, const String *path, const Layout *colours);
void mgs_png_write(const char *place, const String *path, View colours);
/// Gives a handle for `mgs_gif_add_frame`, which closes the file after the last frame.
int64_t mgs_gif_open(const char *place, const String *path, int64_t frames);
void mgs_gif_add_frame(const char *place, int64_t film, View colours);
void mgs_draw(const char *place, View colours);

// Drawings.
void mgs_write_plot(const char *place, const String *path, View series);
void mgs_write_paths(const char *place, const String *path, View lines);
void mgs_write_dot(const char *place, const String *path, View labels);
}

} // namespace mgs::runtime
