#include "core/io/text/text.h"
#include "core/io/text/connection.h"
#include "core/io/text/number_text.h"
#include "core/io/text/table_layout.h"
#include "tests/support/test.h"

namespace stipple::test {
namespace {

using Texts = std::vector<std::string>;

Texts row_of(const Cells& cells, std::size_t row) {
  Texts texts;
  for (std::size_t column = 0; column < cells.width(row); ++column) texts.emplace_back(cells.at(row, column));
  return texts;
}

}  // namespace

TEST_CASE("A connection string holds any text") {
  const Connection parsed =
      Connection::parse(R"(stipple:pcf  input='my \'own\' file.gpkg' where = 'a=1' window=C:\data\plot.shp)");
  CHECK(parsed ==
        Connection{"pcf", {{"input", "my 'own' file.gpkg"}, {"where", "a=1"}, {"window", R"(C:\data\plot.shp)"}}});
  const Connection nested{"pcf", {{"input", parsed.text()}, {"where", R"(x' steps=3 \)"}, {"empty", ""}}};
  CHECK(Connection::parse(nested.text()) == nested);
  CHECK(has(failure_of([] { Connection::parse("STIPPLE:pcf input='open"); }), "closing quote"));
  CHECK(has(failure_of([] { Connection::parse("STIPPLE:pcf input=my file.gpkg"); }), "file.gpkg"));
}

TEST_CASE("Passwords are kept out of messages and metadata") {
  CHECK(without_password("PG:user=ann password=secret dbname=x") == "PG:user=ann password=*** dbname=x");
  CHECK(without_password("PG:password='two words' dbname=x") == "PG:password=*** dbname=x");
  CHECK(without_password("postgresql://ann:secret@db/x") == "postgresql://ann:***@db/x");
}

TEST_CASE("Numbers are read as people write them") {
  CHECK(read_number("1,234,567.5").point == 1234567.5);
  CHECK(read_number("1.234,5").comma == 1234.5);
  CHECK(read_number("1\u00a0234,5").comma == 1234.5);
  CHECK(read_number("1'234.5").point == 1234.5);
  CHECK(read_number("\u22122,5e1").comma == -25);
  CHECK(read_number("500,123").ambiguous());
  CHECK_FALSE(read_number("0,123").ambiguous());
  CHECK_FALSE(read_number("5000,123").ambiguous());
  for (const char* garbled : {"3.x", "1,2,3", "12 5", "1.2.3", "5 m", "<2", "inf", "0x10", "1e999"})
    CHECK_FALSE(read_number(garbled).is_number());
  for (const char* blank : {"", "NA", "n/a", "NaN", "#N/A", "-"}) CHECK(is_blank(blank));
}

TEST_CASE("Quotes enclose cells, but inch and ditto marks do not swallow rows") {
  const Cells cells = Cells::split(
      "a,b,c\r\n1,\"x, \"\"y\"\"\",\"two\nlines\"\r\n2,5\" stem,\"\n3,7,\"\n,,\n4,\"open,8\n5,6\",9", ',', Monitor());
  REQUIRE(cells.rows() == 6);
  CHECK(row_of(cells, 1) == Texts{"1", "x, \"y\"", "two\nlines"});
  CHECK(row_of(cells, 2) == Texts{"2", "5\" stem", "\""});
  CHECK(row_of(cells, 3) == Texts{"3", "7", "\""});
  CHECK(row_of(cells, 4) == Texts{"4", "\"open", "8"});
  CHECK(row_of(cells, 5) == Texts{"5", "6\"", "9"});
  CHECK(cells.line(5) == 8);
}

TEST_CASE("The delimiter and the header are found among titles, comments and units") {
  const auto header = [](const std::string& text) {
    const DelimitedText table = split_table(text, {"depth"}, Monitor());
    const TableLayout layout = TableLayout::of(table.cells, {"depth"});
    return join(layout.names, "|") + " > " + join(row_of(table.cells, layout.first_row), "|");
  };
  CHECK(header("Depth log, hole 3\nHole;7\n\nid;Depth (m)\n1;2,5\n") == "id|Depth (m) > 1|2,5");
  CHECK(header("depth\n1,5\n2,5\n") == "depth > 1,5");
  CHECK(header("id\tdepth\n-\tm\n1\t2.5\n") == "id|depth > 1|2.5");
  CHECK(header("# made today\n# id depth\n  1   2.5\n 2 3.5\n") == "id|depth > 1|2.5");
  CHECK(header("sep=|\nid|depth\n1|2,5\n") == "id|depth > 1|2,5");
  CHECK(header("1.5,2\n3.5,4\n") == "field_1|field_2 > 1.5|2");
  CHECK(header("Survey of 2020\nid,other\n1,2.5\n") == "id|other > 1|2.5");
}

}  // namespace stipple::test
