"""Random combinational modules, and what Icarus makes of them."""

from support.tools import simulate

INPUT_BITS = 7
PORTS = "input a, input signed [2:0] s, input [0:2] u"
"""One of each: a scalar, a signed bus, and a bus that counts upwards."""
BINARY = "& | ^ ~^ && || == != === !== < <= > >= + - * / % << >> <<< >>> & | ^ + - ==".split()  # noqa: SIM905
UNARY = ["~", "~", "!", "-", "+", "&", "|", "^", "~&", "~|", "~^"]


class Module:
    """Signals are added one by one, each computed from earlier ones in one of several ways.

    `x_rate` is the share of constants that have an x.
    """

    def __init__(self, random, name, x_rate):
        self.random, self.name, self.x_rate = random, name, x_rate
        self.signals = {"a": None, "s": (2, 0), "u": (0, 2)}
        self.functions, self.items, self.helpers, self.outputs = [], [], [], []

    def text(self, count):
        """The module, with this many signals as its output `y`, after the modules that it needs."""
        makers = [self.wire, self.process, self.process, self.function, self.instance, self.generate]
        for index in range(count):
            self.random.choice(makers)(f"t{index}")
        self.width = sum(abs(left - right) + 1 for left, right in map(self.signals.get, self.outputs))
        # The order of a module's items must not matter, but Icarus wants the declarations first.
        declarations, drivers = zip(*self.items, strict=True)
        body = "\n".join([*declarations, *self.random.sample(drivers, len(drivers))])
        head = f"module {self.name} ({PORTS}, output [{self.width - 1}:0] y);"
        joined = f"assign y = {{{', '.join(self.outputs)}}};"
        return "\n".join([*self.helpers, head, body, joined, "endmodule\n"])

    def add(self, name, span, declaration, driver):
        self.signals[name] = span
        self.outputs.append(name)
        self.items.append((declaration, driver))

    def shape(self):
        """A range, and its text with or without `signed`."""
        low, width = self.random.choice([0, 0, 0, 1, 3]), self.random.randint(1, 5)
        span = (low + width - 1, low) if self.random.random() < 0.8 else (low, low + width - 1)
        return span, self.random.choice(["", "", "signed "]) + "[{}:{}]".format(*span)

    def constant(self, digits="01", width=None):
        random, width = self.random, width or self.random.randint(1, 4)
        digits += "x" * (random.random() < self.x_rate)
        return f"{width}'{random.choice(['', '', 's'])}b{''.join(random.choices(digits, k=width))}"

    def select(self, name, depth):
        """A part of a bus. A variable index may lie outside it."""
        random, (left, right) = self.random, self.signals[name]
        first, second = sorted((random.randint(*sorted((left, right))) for _ in "12"), reverse=left > right)
        if (first, second) == (left, right):
            return name  # Icarus 11 keeps the sign of a select of all the bits
        if depth <= 0 or random.random() < 0.5:
            return random.choice([f"{name}[{first}]", f"{name}[{first}:{second}]"])
        index = random.choice(["u", "s", "u[1:2]", "u + 1", f"{{a, {self.operand(0)}}}"])
        if left < right or right:  # Icarus 11 lets the offset of such a bus wrap at the index's width
            return f"{name}[{index} + 0]"
        return f"{name}[{index}{random.choice(['', '', ' +: 2', ' -: 2'])}]"

    def operand(self, depth):
        name = self.random.choice(list(self.signals))
        return self.select(name, depth) if self.signals[name] and self.random.random() < 0.4 else name

    def expression(self, depth=3):
        random = self.random

        def inner():
            return self.expression(depth - 1)

        if depth <= 0 or random.random() < 0.15:
            return self.constant() if random.random() < 0.3 else self.operand(depth + 1)
        kind = random.randrange(12)
        if kind == 0:
            return random.choice([f"{{{inner()}, {inner()}}}", f"{{2{{{inner()}}}}}"])
        if kind in (1, 2):
            return f"({inner()} ? {inner()} : {inner()})"
        if kind in (3, 4):
            return f"({random.choice(UNARY)}({inner()}))"
        if kind == 5:
            return f"{random.choice(['$signed', '$unsigned'])}({inner()})"
        if kind == 6 and self.functions:
            return f"{random.choice(self.functions)}({inner()}, {inner()})"
        if kind == 7:
            return f"({inner()} {random.choice(['==', '<', '>='])} {random.randint(-2, 5)})"
        return f"({inner()} {random.choice(BINARY)} {inner()})"

    def statement(self, name, depth):
        """One that changes a variable which already has a value."""
        random = self.random

        def inner():
            return self.statement(name, depth - 1)

        kind = random.randrange(8) if depth else 0
        if kind < 2:
            target = name if random.random() < 0.6 else self.select(name, 0)
            value = "'bx" if random.random() < self.x_rate else self.expression(2)
            return f"{target} = {value};"
        if kind == 2:
            return f"begin {inner()} {inner()} end"
        if kind in (3, 4):
            otherwise = f" else {inner()}" * (random.random() < 0.6)
            return f"begin if ({self.expression(2)}) begin {inner()} end{otherwise} end"
        if kind == 5:
            label, i = f"loop{random.getrandbits(40)}", f"i{depth}"
            leave = f"if ({self.expression(1)}) disable {label};" * (random.random() < 0.4)
            body = f"{inner()} {leave} {name} = {name} {random.choice('^+')} (u[{i}] << {i});"
            return f"begin : {label} integer {i}; for ({i} = 0; {i} < 3; {i} = {i} + 1) begin {body} end end"
        return self.case(inner)

    def case(self, statement):
        random = self.random
        keyword, digits = random.choice([("case", "01"), ("casez", "0011?"), ("casex", "0011x?")])
        width = random.choice([1, 2, 2, 3, None])

        def label():
            return self.expression(1) if random.random() < 0.15 else self.constant(digits, width)

        items = [
            f"{', '.join(label() for _ in range(random.randint(1, 2)))}: {statement()}" for _ in range(3)
        ]
        items.insert(random.randrange(4), f"default: {statement()}" * (random.random() < 0.6))
        promise = random.choice(["", "", "unique ", "priority "])
        return f"{promise}{keyword} ({self.expression(1)})\n" + "\n".join(items) + "\nendcase"

    def wire(self, name):
        span, shape = self.shape()
        self.add(name, span, f"wire {shape} {name};", f"assign {name} = {self.expression()};")

    def process(self, name):
        span, shape = self.shape()
        first = f"{name} = {self.expression(1)};"
        self.signals[name] = span
        # Icarus drops what it can fold from the list of `@*`, so the process names all that came before.
        awaited = ", ".join(each for each in self.signals if each != name)
        body = f"{first}\n{self.statement(name, 3)}"
        self.add(name, span, f"reg {shape} {name};", f"always @({awaited}) begin {body} end")

    def function(self, name):
        outer, (span, shape) = self.signals, self.shape()
        self.signals = {"a": None, "s": (2, 0), "u": (0, 2)}
        first = f"r = {self.expression(1)};"
        self.signals["r"] = span
        body = f"reg a; reg {shape} r; begin a = ^s; {first} {self.statement('r', 2)} f{name} = r; end"
        self.signals = outer
        arguments = "input signed [2:0] s, input [0:2] u"
        self.items.append((f"function {self.shape()[1]} f{name} ({arguments}); {body} endfunction", ""))
        self.functions.append(f"f{name}")
        self.wire(name)

    def instance(self, name):
        child = Module(self.random, f"{self.name}_{name}", self.x_rate)
        child.signals["P"] = None  # not selected, since Icarus 11 reads 0 and not x outside a parameter
        head = f"module {child.name} #(parameter [2:0] P = 1) ({PORTS}, output {self.shape()[1]} y);"
        self.helpers.append(f"{head} assign y = {child.expression()}; endmodule")
        span, shape = self.shape()
        pins = ", ".join(f".{port}({self.operand(1)})" for port in "asu")
        driver = f"{child.name} #({self.random.randrange(8)}) i{name} ({pins}, .y({name}));"
        self.add(name, span, f"wire {shape} {name};", driver)

    def generate(self, name):
        g = f"g{name}"
        first = f"assign {name}[{g}] = {self.expression(2)};"
        gate = self.random.choice(["and", "nand", "or", "nor", "xor", "xnor"])
        others = f"wire w = {self.expression(2)}; {gate} ({name}[{g}], w, {name}[{g} - 1], u[{g}]);"
        loop = (
            f"for ({g} = 0; {g} < 3; {g} = {g} + 1) if ({g} == 0) begin {first} end else begin {others} end"
        )
        self.add(name, (2, 0), f"wire [2:0] {name}; genvar {g};", f"generate {loop} endgenerate")


def simulated_tables(path, widths):
    """Icarus's truth tables for the modules of a file, given their outputs' widths by name. x is `-`."""
    wires = [f"wire [{width - 1}:0] y_{name};" for name, width in widths.items()]
    instances = [f"{name} i_{name} (p[6], p[5:3], p[2:0], y_{name});" for name in widths]
    shown = " ".join(f'$write(" %b", y_{name});' for name in widths)
    bench = f"""module bench; reg [{INPUT_BITS}:0] p; {" ".join(wires + instances)}
        initial begin #1 p = ~0; #1 for (p = 0; p < {1 << INPUT_BITS}; p = p + 1) begin
          #1 $write("row"); {shown} $display;
        end end endmodule"""
    lines = simulate(bench, path).replace("x", "-").splitlines()
    rows = [line.split()[1:] for line in lines if line.startswith("row")]
    return {
        name: ["".join(column) for column in zip(*values, strict=True)]
        for name, values in zip(widths, zip(*rows, strict=True), strict=True)
    }
