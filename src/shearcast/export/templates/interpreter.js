// The ONNX operators that Shearcast's graphs use, as opset 21 states them. A tensor is a shape and a Float64Array.
// Export reads the names in OPERATORS, and gives no form to a graph with any other.

const product = (numbers) => numbers.reduce((a, b) => a * b, 1);
const tensor = (shape, data = new Float64Array(product(shape))) => ({ shape, data });
const vector = (numbers) => tensor([numbers.length], Float64Array.from(numbers));
const strides = (shape) => shape.map((_, axis) => product(shape.slice(axis + 1)));
const fromEnd = (place, count) => (place < 0 ? place + count : place);
const axesOf = (axes, rank) => Array.from(axes.data, (axis) => fromEnd(axis, rank));

function decoded(stored) {
  if (!stored?.base64 && stored?.base64 !== "") return stored;
  const bytes = Uint8Array.from(atob(stored.base64), (letter) => letter.charCodeAt(0));
  return tensor(stored.shape, new Float64Array(bytes.buffer));
}

// For each cell of `shape` in turn, its place in data that moves by `steps` along the axes.
function places(shape, steps, first = 0) {
  let found = [first];
  shape.forEach((size, axis) => {
    const along = new Array(found.length * size);
    for (let cell = 0; cell < along.length; cell++) {
      along[cell] = found[Math.floor(cell / size)] + (cell % size) * steps[axis];
    }
    found = along;
  });
  return found;
}

const picked = (x, shape, cells) => tensor(shape, Float64Array.from(cells.map((cell) => x.data[cell])));

function commonShape(shapes) {
  const rank = Math.max(...shapes.map((shape) => shape.length));
  return Array.from({ length: rank }, (_, axis) => {
    const sizes = new Set(shapes.map((shape) => shape.at(axis - rank) ?? 1).filter((size) => size !== 1));
    if (sizes.size > 1) throw new Error("shapes do not fit");
    return [...sizes][0] ?? 1;
  });
}

function broadcastPlaces(own, shape) {
  const padded = [...Array(shape.length - own.length).fill(1), ...own];
  return places(shape, strides(padded).map((step, axis) => (padded[axis] === 1 ? 0 : step)));
}

const expanded = (x, shape) =>
  x.data.length === product(shape) ? tensor(shape, x.data) : picked(x, shape, broadcastPlaces(x.shape, shape));

const cellwise = (operation) => (inputs) => {
  const shape = commonShape(inputs.map((x) => x.shape));
  const [a, b, c] = inputs.map((x) => expanded(x, shape).data);
  return tensor(shape, a.map((value, cell) => operation(value, b?.[cell], c?.[cell])));
};

const reduction = (operation, start) => ([x, axes], { keepdims = 1, noop_with_empty_axes = 0 }) => {
  if (!axes?.data.length && noop_with_empty_axes) return x;
  const gone = axes?.data.length ? axesOf(axes, x.shape.length) : [...x.shape.keys()];
  const kept = x.shape.map((size, axis) => (gone.includes(axis) ? 1 : size));
  const data = new Float64Array(product(kept)).fill(start);
  broadcastPlaces(kept, x.shape).forEach((place, cell) => {
    data[place] = operation(data[place], x.data[cell], x.data.length / data.length);
  });
  return tensor(keepdims ? kept : kept.filter((_, axis) => !gone.includes(axis)), data);
};

function matMul([a, b]) {
  const left = a.shape.length === 1 ? [1, ...a.shape] : a.shape;
  const right = b.shape.length === 1 ? [...b.shape, 1] : b.shape;
  const [rows, terms, columns] = [left.at(-2), left.at(-1), right.at(-1)];
  const batch = commonShape([left.slice(0, -2), right.slice(0, -2)]);
  const [ofA, ofB] = [left, right].map((shape) => broadcastPlaces(shape.slice(0, -2), batch));
  const result = tensor([...batch, ...a.shape.slice(-2, -1), ...(b.shape.length > 1 ? [columns] : [])]);
  for (let cell = 0; cell < result.data.length; cell++) {
    const matrix = Math.floor(cell / (rows * columns));
    const inA = (ofA[matrix] * rows + (Math.floor(cell / columns) % rows)) * terms;
    const inB = ofB[matrix] * terms * columns + (cell % columns);
    for (let term = 0; term < terms; term++) result.data[cell] += a.data[inA + term] * b.data[inB + term * columns];
  }
  return result;
}

function slice([x, starts, ends, axes, steps]) {
  const [shape, moves] = [[...x.shape], strides(x.shape)];
  let first = 0;
  starts.data.forEach((from, place) => {
    const axis = fromEnd(axes?.data[place] ?? place, shape.length);
    const [size, step] = [shape[axis], steps?.data[place] ?? 1];
    const within = (end, least) => Math.min(Math.max(fromEnd(end, size), least), step < 0 ? size - 1 : size);
    const start = within(from, 0);
    shape[axis] = Math.max(Math.ceil((within(ends.data[place], step < 0 ? -1 : 0) - start) / step), 0);
    first += start * moves[axis];
    moves[axis] *= step;
  });
  return picked(x, shape, places(shape, moves, first));
}

function gather([x, indices], { axis = 0 }) {
  const along = fromEnd(axis, x.shape.length);
  const [before, size, after] = [x.shape.slice(0, along), x.shape[along], x.shape.slice(along + 1)];
  const block = product(after);
  const cells = places([product(before)], [size * block]).flatMap((first) =>
    [...indices.data].flatMap((index) => places([block], [1], first + fromEnd(index, size) * block)),
  );
  return picked(x, [...before, ...indices.shape, ...after], cells);
}

function concat(inputs, { axis }) {
  const shape = [...inputs[0].shape];
  const along = fromEnd(axis, shape.length);
  shape[along] = inputs.reduce((sum, x) => sum + x.shape[along], 0);
  const result = tensor(shape);
  for (let row = 0, filled = 0; row < product(shape.slice(0, along)); row++) {
    for (const x of inputs) {
      const block = product(x.shape.slice(along));
      result.data.set(x.data.subarray(row * block, (row + 1) * block), filled);
      filled += block;
    }
  }
  return result;
}

function reshape([x, wanted], { allowzero = 0 }) {
  const sizes = Array.from(wanted.data, (size, axis) => (size === 0 && !allowzero ? x.shape[axis] : size));
  return tensor(sizes.map((size) => (size < 0 ? x.data.length / -product(sizes) : size)), x.data);
}

function unsqueeze([x, axes]) {
  const shape = [...x.shape];
  for (const axis of axesOf(axes, shape.length + axes.data.length).sort((a, b) => a - b)) shape.splice(axis, 0, 1);
  return tensor(shape, x.data);
}

function squeeze([x, axes]) {
  const stays = (size, axis) => (axes ? !axesOf(axes, x.shape.length).includes(axis) : size !== 1);
  return tensor(x.shape.filter(stays), x.data);
}

function transpose([x], { perm = [...x.shape.keys()].reverse() }) {
  const [shape, steps] = [x.shape, strides(x.shape)].map((numbers) => perm.map((axis) => numbers[axis]));
  return picked(x, shape, places(shape, steps));
}

function linear([x], { coefficients, intercepts = vector([0]), targets = 1 }) {
  const weights = transpose([tensor([targets, x.shape[1]], coefficients.data)], {});
  return OPERATORS.Add([matMul([x, weights]), intercepts]);
}

const BRANCHES = {
  "LEQ": (a, b) => a <= b,
  "LT": (a, b) => a < b,
  "GTE": (a, b) => a >= b,
  "GT": (a, b) => a > b,
  "EQ": (a, b) => a === b,
  "NEQ": (a, b) => a !== b,
};

// Each tree's nodes by their ids, and the weights of its leaves. The first node that is listed is the root.
function grown(listed) {
  const trees = new Map();
  listed.nodes_treeids.forEach((id, node) => {
    if (!trees.has(id)) trees.set(id, { root: node, nodes: [], leaves: [] });
    trees.get(id).nodes[listed.nodes_nodeids[node]] = node;
  });
  listed.target_treeids.forEach((id, weight) => {
    const { nodes, leaves } = trees.get(id);
    const node = nodes[listed.target_nodeids[weight]];
    leaves[node] = [...(leaves[node] ?? []), weight];
  });
  return [...trees.values()];
}

// A Cast has rounded the input to float32, in which the thresholds are stored, so the two compare as in training.
function treeEnsemble([x], listed) {
  listed.trees ??= grown(listed);
  const [rows, width] = x.shape;
  const result = tensor([rows, listed.n_targets]);
  for (let row = 0; row < rows; row++) {
    const sums = result.data.subarray(row * listed.n_targets, (row + 1) * listed.n_targets);
    sums.set(listed.base_values?.data ?? []);
    for (const { root, nodes, leaves } of listed.trees) {
      let node = root;
      while (listed.nodes_modes[node] !== "LEAF") {
        const value = x.data[row * width + listed.nodes_featureids[node]];
        const holds =
          BRANCHES[listed.nodes_modes[node]](value, listed.nodes_values.data[node]) ||
          (Number.isNaN(value) && listed.nodes_missing_value_tracks_true?.[node]);
        node = nodes[(holds ? listed.nodes_truenodeids : listed.nodes_falsenodeids)[node]];
      }
      for (const weight of leaves[node] ?? []) sums[listed.target_ids[weight]] += listed.target_weights.data[weight];
    }
  }
  return result;
}

// By ONNX's numbers for float32, bool and float64. The other types are whole numbers.
const CASTS = { 1: Math.fround, 9: (a) => a !== 0, 11: (a) => a };

const OPERATORS = {
  Abs: cellwise(Math.abs),
  Add: cellwise((a, b) => a + b),
  And: cellwise((a, b) => a && b),
  Cast: (inputs, { to }) => cellwise(CASTS[to] ?? Math.trunc)(inputs),
  Concat: concat,
  Constant: (_, { value }) => value,
  Div: cellwise((a, b) => a / b),
  Equal: cellwise((a, b) => a === b),
  Exp: cellwise(Math.exp),
  Expand: ([x, shape]) => expanded(x, commonShape([x.shape, [...shape.data]])),
  Flatten: ([x], { axis = 1 }) => tensor([x.shape.slice(0, axis), x.shape.slice(axis)].map(product), x.data),
  Gather: gather,
  Greater: cellwise((a, b) => a > b),
  GreaterOrEqual: cellwise((a, b) => a >= b),
  Identity: ([x]) => x,
  If: ([holds], branches, values) => run(holds.data[0] ? branches.then_branch : branches.else_branch, [], values)[0],
  IsNaN: cellwise(Number.isNaN),
  Less: cellwise((a, b) => a < b),
  LessOrEqual: cellwise((a, b) => a <= b),
  LinearRegressor: linear,
  Log: cellwise(Math.log),
  MatMul: matMul,
  Mul: cellwise((a, b) => a * b),
  Neg: cellwise((a) => -a),
  Not: cellwise((a) => !a),
  Or: cellwise((a, b) => a || b),
  Pow: cellwise((a, b) => (a === 1 ? 1 : a ** b)),
  ReduceMax: reduction((a, b) => Math.max(a, b), Number.NEGATIVE_INFINITY),
  ReduceMean: reduction((a, b, count) => a + b / count, 0),
  ReduceMin: reduction((a, b) => Math.min(a, b), Number.POSITIVE_INFINITY),
  ReduceProd: reduction((a, b) => a * b, 1),
  ReduceSum: reduction((a, b) => a + b, 0),
  Reshape: reshape,
  Scaler: ([x], { offset, scale }) => OPERATORS.Mul([OPERATORS.Sub([x, offset]), scale]),
  Shape: ([x], { start, end }) => vector(x.shape.slice(start, end)),
  Size: ([x]) => tensor([], Float64Array.of(x.data.length)),
  Slice: slice,
  Sqrt: cellwise(Math.sqrt),
  Squeeze: squeeze,
  Sub: cellwise((a, b) => a - b),
  Sum: (inputs) => inputs.reduce((a, b) => OPERATORS.Add([a, b])),
  Tanh: cellwise(Math.tanh),
  Transpose: transpose,
  TreeEnsembleRegressor: treeEnsemble,
  Unsqueeze: unsqueeze,
  Where: cellwise((holds, a, b) => (holds ? a : b)),
};

// The graph's outputs. A branch of `If` also sees the `values` of the graph around it.
function run(graph, inputs, values = []) {
  graph.inputs.forEach((place, order) => {
    values[place] = inputs[order];
  });
  for (const [operator, taken, place, attributes] of graph.nodes) {
    for (const name in attributes) attributes[name] = decoded(attributes[name]);
    values[place] = OPERATORS[operator](taken.map((input) => values[input]), attributes, values);
  }
  return graph.outputs.map((place) => values[place]);
}
