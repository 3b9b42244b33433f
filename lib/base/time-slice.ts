// Work that awaits only settled promises never gives the event loop back. It asks here whether it is time to.

const SLICE_MS = 10;

/** All runs share one slice, so that many busy ones hold the thread no longer than one does. */
let sliceEnd: number | undefined;

export function isSliceOver(): boolean {
  if (sliceEnd === undefined) {
    sliceEnd = performance.now() + SLICE_MS;
    setImmediate(() => {
      sliceEnd = undefined;
    });
  }
  return performance.now() > sliceEnd;
}

/** Lets other work in, if it is time to. */
export async function giveWay(): Promise<void> {
  if (!isSliceOver()) return;
  await new Promise((resolve) => setImmediate(resolve));
  // The next slice begins here, so that one long step is followed by a pause too.
  isSliceOver();
}

/** As `items.map`, but it lets other work in between items. */
export async function mapInSlices<Item, Result>(
  items: Item[],
  map: (item: Item, index: number) => Result,
): Promise<Result[]> {
  const results: Result[] = [];
  for (const [index, item] of items.entries()) {
    if (isSliceOver()) await giveWay();
    results.push(map(item, index));
  }
  return results;
}
