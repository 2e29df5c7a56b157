// A program that speaks the line protocol of docs/oracle.md. Put your own library in place of `tail`.
//
//     exactks check --command "node examples/driver.js" --ties --max-size 1000

// P(mnD >= t). hit[y] is the chance that a path to (x, y) has met the boundary, so nothing is ever subtracted.
function tail(m, n, t, alternative, isTested) {
  const hit = new Float64Array(n + 1);
  for (let x = 0; x <= m; x++) {
    for (let y = 0; y <= n; y++) {
      const gap = n * x - m * y;
      const distance = alternative === "greater" ? gap : alternative === "less" ? -gap : Math.abs(gap);
      if (distance >= t && isTested(x + y)) hit[y] = 1;
      else if (y > 0) hit[y] = (x * hit[y] + y * hit[y - 1]) / (x + y);
    }
  }
  return hit[n];
}

console.log("# an example in JavaScript");
require("readline").createInterface({ input: process.stdin }).on("line", (line) => {
  const [id, m, n, alternative, inequality, numerator, denominator, , ties] = line.split(" ");
  const top = BigInt(numerator) * BigInt(m) * BigInt(n), bottom = BigInt(denominator);
  const t = Number(inequality === ">" ? top / bottom + 1n : (top + bottom - 1n) / bottom);
  let seen = 0;
  const ends = new Set(ties.split(",").map((block) => (seen += Number(block))));
  console.log(`${id} ${tail(Number(m), Number(n), t, alternative, (s) => ties === "-" || ends.has(s))}`);
});
