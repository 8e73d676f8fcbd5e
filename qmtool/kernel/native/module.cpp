// The Python face of the kernel. The twins' docstrings say what each function does.
#include <nanobind/nanobind.h>
#include <nanobind/stl/optional.h>
#include <nanobind/stl/pair.h>
#include <nanobind/stl/string.h>
#include <nanobind/stl/string_view.h>
#include <nanobind/stl/tuple.h>
#include <nanobind/stl/vector.h>

#include <limits>

#include "base/diagram.hpp"
#include "bounds/witnesses.hpp"
#include "check/containment.hpp"
#include "cover/branch.hpp"
#include "cover/chart.hpp"
#include "cover/cyclic_core.hpp"
#include "cover/local_search.hpp"
#include "cover/rounding.hpp"
#include "heuristic/expand.hpp"
#include "heuristic/reduce.hpp"
#include "primes/primes.hpp"

namespace nb = nanobind;
using namespace qm;

void qm::check_signals() {
    nb::gil_scoped_acquire held;
    if (PyErr_CheckSignals()) throw nb::python_error();
}

namespace {

// Other Python threads, such as a progress bar's, go on meanwhile.
using unlocked = nb::call_guard<nb::gil_scoped_release>;

BitRows read_cubes(std::string_view cells, size_t count, size_t width) {
    require(cells.size() == count * width, "the cubes do not fit");
    BitRows cubes(cube_words(width), count);
    for (size_t row = 0; row < count; ++row) read_cube(cells.data() + row * width, width, cubes[row]);
    return cubes;
}

void bind_diagram(nb::module_& module) {
    static const auto known = [](const Diagram& diagram, Ref f) {
        require(f < diagram.size(), "no such function");
        return f;
    };
    const auto binary = [](Ref (Diagram::*operation)(Ref, Ref)) {
        return [operation](Diagram& self, Ref f, Ref g) {
            return (self.*operation)(known(self, f), known(self, g));
        };
    };
    nb::class_<Diagram>(module, "Diagram")
        .def(nb::init<size_t, Meter&>(), nb::keep_alive<1, 3>())
        .def("variable",
             [](Diagram& self, Ref v) {
                 require(v < self.variables(), "no such variable");
                 return self.node(v, Diagram::no, Diagram::yes);
             })
        .def("negate", [](Diagram& self, Ref f) { return self.negate(known(self, f)); })
        .def("conjoin", binary(&Diagram::conjoin))
        .def("disjoin", binary(&Diagram::disjoin))
        .def("xor", binary(&Diagram::exclusive))
        .def("union", [](Diagram& self, std::string_view cells,
                         size_t count) { return self.sum(read_cubes(cells, count, self.variables())); })
        .def("compose",
             [](Diagram& self, std::string_view cells, size_t count, const std::vector<Ref>& operands) {
                 for (Ref f : operands) known(self, f);
                 return self.compose(read_cubes(cells, count, operands.size()), operands);
             })
        .def("some_cube",
             [](Diagram& self, Ref f) {
                 return cube_text(self.some_cube(known(self, f)).data(), self.variables());
             })
        .def("cubes_between", [](Diagram& self, Ref lower, Ref upper, size_t most) {
            const BitRows cubes = self.cubes_between(known(self, lower), known(self, upper), most);
            std::string cells;
            for (size_t row = 0; row < cubes.size(); ++row) cells += cube_text(cubes[row], self.variables());
            return std::pair(cubes.size(), cells);
        });
}

void bind_logic(nb::module_& module) {
    nb::class_<Terms>(module, "Terms")
        .def("__len__", &Terms::size)
        .def("__or__",
             [](const Terms& self, const Terms& other) {
                 require(self.inputs == other.inputs && self.outputs == other.outputs,
                         "the terms differ in shape");
                 Terms both = self;
                 both.append(other);
                 return both.distinct();
             })
        .def("select",
             [](const Terms& self, const Indices& numbers) {
                 Terms chosen = self.blank();
                 for (Index t : numbers) require(t < self.size(), "no such term"), chosen.push(self[t]);
                 return chosen;
             })
        .def("split",
             [](const Terms& self) {
                 Terms pieces = self.blank();
                 for (size_t t = 0; t < self.size(); ++t)
                     self.each_output(self[t], [&](size_t j) { pieces.add_cube(self[t], j); });
                 return pieces.distinct();
             })
        .def("literals", [](const Terms& self) {
            std::vector<size_t> counts(self.size());
            for (size_t t = 0; t < self.size(); ++t) counts[t] = self.literals(t);
            return counts;
        });
    nb::class_<Specification>(module, "Specification")
        .def(nb::init<size_t, std::string_view, std::string_view, std::string_view,
                      const std::vector<size_t>&>())
        .def_prop_ro("inputs", &Specification::inputs)
        .def_prop_ro("outputs", [](const Specification& self) { return self.outputs.size(); })
        .def_prop_ro("rows", &Specification::rows)
        .def_ro("columns", &Specification::columns)
        .def_ro("given", &Specification::given)
        .def("text", &Specification::text);

    module.def("has_common_off_point", has_common_off_point);
    module.def("primes_if_unate", primes_if_unate);
    module.def("primes_by_table", primes_by_table, unlocked());
    module.def("primes_by_diagram", primes_by_diagram, unlocked());
    module.def("diagram_size", diagram_size, unlocked());
    module.def("chart", chart, unlocked());
    module.def("holders", holders, unlocked());
    module.def("expand", expand, unlocked());
    module.def("sample_primes", sample_primes, unlocked());
    module.def("reduce", reduce, unlocked());
    module.def("prime_irredundant", prime_irredundant, unlocked());
    module.def("irredundant_sum", irredundant_sum, unlocked());
    module.def("hard_points", hard_points, unlocked());
    module.def("groups", groups, unlocked());
    module.def("independent_set", independent_set, unlocked());
    module.def("primes_through", primes_through, unlocked());
}

void check_problem(const Matrix& matrix, const Weights& weights, const Indices& start = {}) {
    require(weights.size() == matrix.columns.size(), "each column needs a weight");
    for (Index column : start) require(column < weights.size(), "no such column");
    for (size_t row = 0; row < matrix.rows.size(); ++row)
        require(!matrix.rows[row].empty(), "a row has no column");
}

void bind_covering(nb::module_& module) {
    nb::class_<Matrix>(module, "Matrix")
        .def("__init__",
             [](Matrix* self, const std::vector<Indices>& rows, size_t width) {
                 Lists lists;
                 for (const Indices& row : rows) {
                     for (Index column : row) require(column < width, "no such column"), lists.push(column);
                     lists.close();
                 }
                 new (self) Matrix(std::move(lists), width);
             })
        .def_prop_ro("height", [](const Matrix& self) { return self.rows.size(); })
        .def_prop_ro("width", [](const Matrix& self) { return self.columns.size(); })
        .def_prop_ro("entries", &Matrix::entries)
        .def("rows", [](const Matrix& self) {
            std::vector<Indices> rows;
            for (size_t row = 0; row < self.rows.size(); ++row)
                rows.emplace_back(self.rows[row].begin(), self.rows[row].end());
            return rows;
        });
    module.def(
        "cyclic_core",
        [](const Matrix& matrix, const Weights& weights, Meter& meter) {
            check_problem(matrix, weights);
            Reduction reduction = cyclic_core(matrix, weights, meter);
            std::vector<std::pair<Matrix, Indices>> blocks;
            for (Block& block : reduction.blocks)
                blocks.emplace_back(std::move(block.matrix), std::move(block.columns));
            return std::pair(std::move(reduction.forced), std::move(blocks));
        },
        unlocked());
    nb::class_<BranchAndBound>(module, "BranchAndBound")
        .def(
            "__init__",
            [](BranchAndBound* self, const Matrix& matrix, Weights weights, Indices start, size_t floor) {
                check_problem(matrix, weights, start);
                new (self) BranchAndBound(matrix, std::move(weights), std::move(start), floor);
            },
            nb::keep_alive<1, 2>())
        .def(
            "run",
            [](BranchAndBound& self, Meter& meter) {
                Outcome outcome = self.run(meter);
                return std::tuple(std::move(outcome.cover), outcome.floor, outcome.finished);
            },
            unlocked());
    module.def(
        "shortlist",
        [](const Matrix& matrix, const Indices& cover, size_t count, size_t rounds, Meter& meter) {
            check_problem(matrix, Weights(matrix.columns.size()), cover);
            Shortlist list = shortlist(matrix, cover, count, rounds, meter);
            return std::tuple(std::move(list.matrix), std::move(list.cover), list.floor);
        },
        unlocked());
    nb::class_<LocalSearch>(module, "LocalSearch")
        .def(
            "__init__",
            [](LocalSearch* self, const Matrix& matrix, Weights weights, const Indices& start, Word seed) {
                check_problem(matrix, weights, start);
                new (self) LocalSearch(matrix, std::move(weights), start, seed);
            },
            nb::keep_alive<1, 2>())
        .def("run", &LocalSearch::run, unlocked());
}

}  // namespace

NB_MODULE(_native, module) {
    nb::set_leak_warnings(false);
    nb::register_exception_translator([](const std::exception_ptr& thrown, void*) {
        try {
            std::rethrow_exception(thrown);
        } catch (const Exhausted&) {
            PyErr_SetNone(nb::module_::import_("qmtool.kernel.exhausted").attr("Exhausted").ptr());
        }
    });
    nb::class_<Meter>(module, "Meter")
        .def(nb::init<std::uint64_t, std::uint64_t, double>(), nb::arg("steps"), nb::arg("memory"),
             nb::arg("seconds") = std::numeric_limits<double>::infinity())
        .def_prop_ro("spent", &Meter::spent);
    nb::class_<PointSet>(module, "PointSet")
        .def(nb::init<size_t>())
        .def("add", &PointSet::add)
        .def("point_outside", &PointSet::point_outside, unlocked())
        .def("point_inside", &PointSet::point_inside, unlocked());
    bind_diagram(module);
    bind_logic(module);
    bind_covering(module);
}
