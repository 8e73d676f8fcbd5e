// The Python face of the kernel. The twins' docstrings say what each function does.
#include <nanobind/nanobind.h>
#include <nanobind/stl/optional.h>
#include <nanobind/stl/pair.h>
#include <nanobind/stl/string.h>
#include <nanobind/stl/string_view.h>
#include <nanobind/stl/tuple.h>
#include <nanobind/stl/unique_ptr.h>
#include <nanobind/stl/vector.h>

#include <limits>
#include <mutex>

#include "base/diagram.hpp"
#include "bounds/proof.hpp"
#include "bounds/witnesses.hpp"
#include "check/containment.hpp"
#include "collapse/gate_diagram.hpp"
#include "collapse/multiply_out.hpp"
#include "cover/branch.hpp"
#include "cover/chart.hpp"
#include "cover/cyclic_core.hpp"
#include "cover/local_search.hpp"
#include "cover/point_chart.hpp"
#include "cover/rounding.hpp"
#include "heuristic/expand.hpp"
#include "heuristic/irredundant.hpp"
#include "heuristic/reduce.hpp"
#include "primes/primes.hpp"

namespace nb = nanobind;
using namespace qm;

void qm::check_signals() {
    nb::gil_scoped_acquire held;
    if (PyErr_CheckSignals()) throw nb::python_error();
}

namespace {

// Releases Python's lock for a call, so that other threads, such as a progress bar's, go on meanwhile.
// Every call that takes a meter needs it: see base/stack.hpp.
using unlocked = nb::call_guard<nb::gil_scoped_release>;

BitRows read_cubes(std::string_view cells, size_t count, size_t width) {
    require(cells.size() == count * width, "the cubes do not fit");
    BitRows cubes(cube_words(width), count);
    for (size_t row = 0; row < count; ++row) read_cube(cells.data() + row * width, width, cubes[row]);
    return cubes;
}

// A diagram changes with every call, so threads that share one take turns.
struct SharedDiagram {
    SharedDiagram(size_t variables, Meter& meter) : diagram(variables, meter) {}

    Diagram diagram;
    std::mutex mutex;
};

// Makes a method of a function whose first argument is the diagram.
template <class Result, class... Arguments>
auto in_turn(Result (*function)(Diagram&, Arguments...)) {
    return [function](SharedDiagram& self, Arguments... arguments) {
        const nb::gil_scoped_release released;
        const std::lock_guard held(self.mutex);
        return function(self.diagram, arguments...);
    };
}

Ref known(const Diagram& diagram, Ref f) {
    require(f < diagram.size(), "no such function");
    return f;
}

template <Ref (Diagram::*operation)(Ref, Ref)>
Ref binary(Diagram& self, Ref f, Ref g) {
    return (self.*operation)(known(self, f), known(self, g));
}

void bind_diagram(nb::module_& module) {
    nb::class_<SharedDiagram>(module, "Diagram")
        .def(nb::init<size_t, Meter&>(), nb::keep_alive<1, 3>())
        .def("variable", in_turn(+[](Diagram& self, Ref v) {
                 require(v < self.variables(), "no such variable");
                 return self.node(v, Diagram::no, Diagram::yes);
             }))
        .def("negate", in_turn(+[](Diagram& self, Ref f) { return self.negate(known(self, f)); }))
        .def("conjoin", in_turn(binary<&Diagram::conjoin>))
        .def("disjoin", in_turn(binary<&Diagram::disjoin>))
        .def("xor", in_turn(binary<&Diagram::exclusive>))
        .def("union", in_turn(+[](Diagram& self, std::string_view cells, size_t count) {
                 return self.sum(read_cubes(cells, count, self.variables()));
             }))
        .def("compose", in_turn(+[](Diagram& self, std::string_view cells, size_t count,
                                    const std::vector<Ref>& operands) {
                 for (Ref f : operands) known(self, f);
                 return self.compose(read_cubes(cells, count, operands.size()), operands);
             }))
        .def("some_cube", in_turn(+[](Diagram& self, Ref f) {
                 return cube_text(self.some_cube(known(self, f)).data(), self.variables());
             }))
        .def("cubes_between", in_turn(+[](Diagram& self, Ref lower, Ref upper, size_t most) {
                 const BitRows cubes = self.cubes_between(known(self, lower), known(self, upper), most);
                 std::string cells;
                 for (size_t row = 0; row < cubes.size(); ++row)
                     cells += cube_text(cubes[row], self.variables());
                 return std::pair(cubes.size(), cells);
             }));
}

void bind_collapse(nb::module_& module) {
    nb::class_<Gates>(module, "Gates")
        .def(nb::init<size_t>())
        .def("add", [](Gates& self, std::string_view cells, size_t count, const std::vector<Signal>& operands,
                       bool inverted) {
            return self.add(read_cubes(cells, count, operands.size()), operands, inverted);
        });
    nb::class_<GateDiagram>(module, "GateDiagram")
        .def(
            "__init__",
            [](GateDiagram* self, const Gates& gates, size_t ordering) {
                require(ordering <= static_cast<size_t>(Ordering::declared), "no such ordering");
                new (self) GateDiagram(gates, static_cast<Ordering>(ordering));
            },
            nb::keep_alive<1, 2>())
        .def("build", &GateDiagram::build, unlocked())
        .def("build_sifted", &GateDiagram::build_sifted, unlocked())
        .def("gains_by_sifting", &GateDiagram::gains_by_sifting, unlocked())
        .def("cover", &GateDiagram::cover, unlocked());
    module.def("multiply_out", multiply_out, unlocked());
}

// Refuses terms whose numbers of inputs and outputs are not those of `model`. Other arguments pass.
template <class Argument>
void check_shape(const Terms& model, const Argument& argument) {
    if constexpr (std::is_same_v<Argument, Terms>)
        require(model.same_shape(argument), "the terms differ in shape");
}

// Wraps a function of a specification, so that all the terms passed to it must have that shape.
template <class Result, class... Arguments>
auto shape_checked(Result (*function)(const Specification&, Arguments...)) {
    return [function](const Specification& spec, Arguments... arguments) {
        (check_shape(spec.given, arguments), ...);
        return function(spec, arguments...);
    };
}

void bind_logic(nb::module_& module) {
    nb::class_<Terms>(module, "Terms")
        .def("__len__", &Terms::size)
        .def("__or__",
             [](const Terms& self, const Terms& other) {
                 check_shape(self, other);
                 Terms both = self;
                 both.append(other);
                 return both.distinct();
             })
        .def("select",
             [](const Terms& self, const Indices& numbers) {
                 Terms chosen = self.blank();
                 for (Index t : numbers) {
                     require(t < self.size(), "no such term");
                     chosen.push(self[t]);
                 }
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
        .def("text", [](const Specification& self, const Terms& terms) {
            check_shape(self.given, terms);
            return self.text(terms);
        });

    module.def("has_common_off_point", has_common_off_point, unlocked());
    module.def("primes_if_unate", primes_if_unate, unlocked());
    module.def("primes_by_table", primes_by_table, unlocked());
    module.def("primes_by_diagram", primes_by_diagram, unlocked());
    module.def("chart", shape_checked(chart), unlocked());
    module.def(
        "holders",
        [](const Terms& pieces, const Terms& terms, Meter& meter) {
            check_shape(pieces, terms);
            return holders(pieces, terms, meter);
        },
        unlocked());
    module.def("expand", shape_checked(expand), unlocked());
    module.def("sample_primes", shape_checked(sample_primes), unlocked());
    module.def("reduce", shape_checked(reduce), unlocked());
    module.def("prime_irredundant", shape_checked(prime_irredundant), unlocked());
    module.def("irredundant", shape_checked(irredundant), unlocked());
    module.def("irredundant_sum", irredundant_sum, unlocked());
    module.def("hard_points", shape_checked(hard_points), unlocked());
    module.def("groups", shape_checked(groups), unlocked());
    module.def("independent_set", shape_checked(independent_set), unlocked());
    module.def("primes_through", shape_checked(primes_through), unlocked());
}

void check_columns(size_t width, const Weights& weights, const Indices& start) {
    require(weights.size() == width, "each column needs a weight");
    for (Index column : start) require(column < width, "no such column");
}

void check_problem(const Matrix& matrix, const Weights& weights, const Indices& start = {}) {
    check_columns(matrix.columns.size(), weights, start);
    for (size_t row = 0; row < matrix.rows.size(); ++row)
        require(!matrix.rows[row].empty(), "a row has no column");
}

void bind_covering(nb::module_& module) {
    nb::class_<Matrix>(module, "Matrix")
        .def("__init__",
             [](Matrix* self, const std::vector<Indices>& rows, size_t width) {
                 Lists lists;
                 for (const Indices& row : rows) {
                     for (Index column : row) {
                         require(column < width, "no such column");
                         lists.push(column);
                     }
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
                BranchResult result = self.run(meter);
                return std::tuple(std::move(result.cover), result.floor, result.finished);
            },
            unlocked());
    module.def(
        "shortlist",
        [](const Matrix& matrix, const Indices& cover, size_t count, size_t rounds, Meter& meter) {
            check_problem(matrix, Weights(matrix.columns.size()), cover);
            Shortlist list = shortlist(matrix, cover, count, rounds, meter);
            return std::tuple(std::move(list.matrix), std::move(list.cover), list.floor,
                              std::move(list.prices));
        },
        unlocked());
    nb::class_<LocalSearch>(module, "LocalSearch")
        .def(nb::new_([](const Matrix& matrix, Weights weights, const Indices& start, Word seed,
                         const Prices& prices) {
                 check_problem(matrix, weights, start);
                 require(prices.empty() || prices.size() == matrix.rows.size(), "each row needs a price");
                 for (double price : prices) require(price >= 0 && price < 1e100, "each row needs a price");
                 const nb::gil_scoped_release released;
                 return local_search(matrix, std::move(weights), start, seed, prices);
             }),
             nb::arg(), nb::arg(), nb::arg(), nb::arg(), nb::arg("prices") = Prices{}, nb::keep_alive<0, 2>())
        .def("run", &LocalSearch::run, unlocked());
    nb::class_<PointChart>(module, "PointChart")
        .def(
            "__init__",
            [](PointChart* self, const Specification& spec, const Terms& primes, Meter& meter) {
                check_shape(spec.given, primes);
                new (self) PointChart(spec, primes, meter);
            },
            unlocked())
        .def_ro("terms", &PointChart::terms)
        .def_ro("height", &PointChart::height)
        .def_ro("entries", &PointChart::entries)
        .def("matrix", &PointChart::matrix, unlocked())
        .def(
            "local_search",
            [](const PointChart& self, Weights weights, const Indices& start, Word seed, size_t memory) {
                check_columns(self.terms.size(), weights, start);
                const nb::gil_scoped_release released;
                return self.local_search(std::move(weights), start, seed, memory);
            },
            nb::keep_alive<0, 1>());
    module.def("points_held", points_held);
}

void bind_proofs(nb::module_& module) {
    module.def("terms_of", terms_of);
    module.def("points_of_rows", shape_checked(points_of_rows), unlocked());
    module.def(
        "needed_rows",
        [](const Matrix& matrix, const Indices& taken, const Indices& dropped, Meter& meter) {
            NeededRows needed = needed_rows(matrix, taken, dropped, meter);
            std::vector<std::pair<Matrix, Indices>> blocks;
            for (Block& block : needed.blocks)
                blocks.emplace_back(std::move(block.matrix), std::move(block.rows));
            return std::tuple(needed.feasible, std::move(needed.lone), std::move(blocks));
        },
        unlocked());
    module.def(
        "whole_prices",
        [](const Matrix& matrix, std::int64_t goal, Prices start, size_t rounds, Meter& meter) {
            check_problem(matrix, Weights(matrix.columns.size()));
            Pricing found = whole_prices(matrix, goal, start, rounds, meter);
            return std::tuple(std::move(found.prices), found.bound, std::move(found.useless), found.column,
                              std::move(found.rows), std::move(start));
        },
        unlocked());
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
        .def("add_from", &PointSet::add_from)
        .def("point_outside", &PointSet::point_outside, unlocked())
        .def("point_inside", &PointSet::point_inside, unlocked());
    bind_diagram(module);
    bind_collapse(module);
    bind_logic(module);
    bind_covering(module);
    bind_proofs(module);
}
