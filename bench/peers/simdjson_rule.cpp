// rule.json written by hand on simdjson, for JSON Lines on standard input. The DOM parser
// validates every record; On-Demand checks only the structure and the values that are read.
#include <simdjson.h>

#include <cstdio>
#include <cstdlib>
#include <cstring>
#include <iostream>
#include <stdexcept>
#include <string>
#include <string_view>
#include <vector>

namespace
{

constexpr size_t READ_SIZE = size_t{256} * 1024;

bool rule(simdjson::dom::object record)
{
    if (!bool(record["active"]))
        return false;
    auto qty = int64_t(record["qty"]);
    return qty >= 10 && (std::string_view(record["status"]) == "fault" ||
                         double(record["price"]) * double(qty) > 2500);
}

// Reads the fields in the records' order, so that the parser never goes back.
bool rule(simdjson::ondemand::object record)
{
    auto price = double(record["price"]);
    auto qty = int64_t(record["qty"]);
    return qty >= 10 && bool(record["active"]) &&
           (price * double(qty) > 2500 ||
            record["status"].get_raw_json_string().value() == "fault");
}

simdjson::dom::document_stream records(simdjson::dom::parser &parser, std::string_view lines)
{
    return parser.parse_many(lines.data(), lines.size(), READ_SIZE);
}

simdjson::ondemand::document_stream records(simdjson::ondemand::parser &parser,
                                            std::string_view lines)
{
    return parser.iterate_many(lines.data(), lines.size(), READ_SIZE);
}

// A batch is never longer than READ_SIZE, so simdjson starts no second thread.
template <typename Parser> void run()
{
    Parser parser;
    std::vector<char> buffer(READ_SIZE + simdjson::SIMDJSON_PADDING);
    std::string output;
    size_t held = 0;
    while (size_t count = std::fread(&buffer[held], 1, READ_SIZE - held, stdin)) {
        std::string_view text(buffer.data(), held + count);
        size_t whole = text.rfind('\n') + 1;
        output.clear();
        for (auto record : records(parser, text.substr(0, whole)))
            output += rule(record.get_object().value()) ? "true\n" : "false\n";
        std::cout << output;
        held = text.size() - whole;
        std::memmove(buffer.data(), &buffer[whole], held);
    }
    if (held || std::ferror(stdin) || !std::cout.flush())
        throw std::runtime_error("a line is unfinished, or reading or writing failed");
}

} // namespace

int main(int argc, char **argv)
try {
    std::string_view mode = argc == 2 ? argv[1] : "";
    if (mode == "dom")
        run<simdjson::dom::parser>();
    else if (mode == "ondemand")
        run<simdjson::ondemand::parser>();
    else
        throw std::runtime_error("usage: simdjson-rule dom|ondemand < DATA_FILE");
    return EXIT_SUCCESS;
} catch (const std::exception &error) {
    std::cerr << error.what() << '\n';
    return EXIT_FAILURE;
}
