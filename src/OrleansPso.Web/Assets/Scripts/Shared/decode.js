// The readers of what Packed.cs and Convergence.cs write.

const bytesOf = base64 => Uint8Array.from(atob(base64), character => character.charCodeAt(0));

export const doubles = base64 => Array.from(new Float64Array(bytesOf(base64).buffer));

/** Every improvement of the best: the evaluation's number in x, its value in y. */
export function improvements({ steps, droppedBits }) {
  const bytes = bytesOf(steps);
  const cell = new DataView(new ArrayBuffer(8));
  const [x, y] = [[], []];
  let [offset, evaluation, bits] = [0, 0, 0n];

  function next() {
    let [value, shift] = [0n, 0n];
    do {
      value |= BigInt(bytes[offset] & 127) << shift;
      shift += 7n;
    } while (bytes[offset++] > 127);
    return value;
  }

  while (offset < bytes.length) {
    evaluation += Number(next());
    const zigzag = next();
    bits += (zigzag >> 1n) ^ -(zigzag & 1n);
    cell.setBigInt64(0, bits << BigInt(droppedBits));
    x.push(evaluation);
    y.push(cell.getFloat64(0));
  }
  return { x, y };
}
