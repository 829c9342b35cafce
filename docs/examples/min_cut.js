// A `cmd:` target: minimum s-t cuts by shortest augmenting paths, one JSON object a line.
const readline = require("node:readline");

function minCut({ n, edges, source, sink }) {
  const spare = Array.from({ length: n }, () => new Array(n).fill(0));
  for (const [u, v, weight] of edges) spare[u][v] = spare[v][u] = weight;
  for (;;) {
    const from = new Map([[source, source]]);
    for (const u of from.keys()) {
      for (let v = 0; v < n; v++) if (spare[u][v] > 0 && !from.has(v)) from.set(v, u);
    }
    if (!from.has(sink)) return [...from.keys()];
    const path = [];
    for (let v = sink; v !== source; v = from.get(v)) path.push([from.get(v), v]);
    const amount = Math.min(...path.map(([u, v]) => spare[u][v]));
    for (const [u, v] of path) {
      spare[u][v] -= amount;
      spare[v][u] += amount;
    }
  }
}

readline.createInterface({ input: process.stdin }).on("line", (line) => {
  try {
    console.log(JSON.stringify({ result: minCut(JSON.parse(line)) }));
  } catch (error) {
    console.log(JSON.stringify({ error: String(error) }));
  }
});
