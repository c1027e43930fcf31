import { join, numberAt, type Bytes } from '../../formats/bytes.js';
import { resourceIn, resourceOf } from '../../formats/photoshop.js';
import { holdsPicture } from './change.js';

const DATASET_MARK = 0x1c;

/** What a segment holds, less the headers. Datasets that would pass it are left out. */
const MOST_BYTES = 65_500;

/** The envelope's version and character set, and the words about the picture. The later datasets describe its pixels, or are a preview. */
function isAllowed(record: number, dataset: number): boolean {
  return record === 1 ? dataset === 0 || dataset === 90 : record === 2 && (dataset < 125 || dataset === 135);
}

/** Photoshop's resources with nothing left but IPTC. The others hold thumbnails, paths and slices of the old picture. */
export function keptIptc(resources: Bytes): Bytes | undefined {
  // A PNG's raw profile may be the IPTC alone.
  const iptc = resources[0] === DATASET_MARK ? resources : resourceIn(resources, 'iptc');
  const datasets: Bytes[] = [];
  for (let at = 0, total = 0; iptc[at] === DATASET_MARK;) {
    const stated = numberAt(iptc, at + 3, 2);
    // If its top bit is set, the length field gives the size of a longer length field that follows.
    const lengthBytes = stated >> 15 ? stated & 15 : 0;
    const end = at + 5 + lengthBytes + (lengthBytes ? numberAt(iptc, at + 5, lengthBytes) : stated);
    const dataset = iptc.subarray(at, end);
    const fits = end <= iptc.length && total + dataset.length <= MOST_BYTES;
    if (fits && isAllowed(dataset[1]!, dataset[2]!) && !holdsPicture(dataset)) {
      datasets.push(dataset);
      total += dataset.length;
    }
    at = end;
  }
  return datasets.length > 0 ? resourceOf('iptc', join(datasets)) : undefined;
}
