/** Adds texts to the pictures and videos that the browser encodes. They must be ASCII, free of markup. */

/** @param {string} text */
const ascii = (text) => new TextEncoder().encode(text);

/** @param {string} digits */
const hex = (digits) => Uint8Array.from(digits.match(/../g) ?? [], (pair) => Number.parseInt(pair, 16));

/**
 * @param {number} value
 * @param {number} bytes
 */
const bigEndian = (value, bytes) => hex(value.toString(16).padStart(2 * bytes, "0"));

/**
 * Puts `tEXt` chunks after the header.
 * @param {Blob} image
 * @param {Record<string, string>} texts by keyword
 */
export function taggedPng(image, texts) {
  const headerEnd = 33;
  const chunks = Object.entries(texts).flatMap(([keyword, text]) => {
    const chunk = ascii(`tEXt${keyword}\0${text}`);
    return [bigEndian(chunk.length - 4, 4), chunk, bigEndian(crc32(chunk), 4)];
  });
  return new Blob([image.slice(0, headerEnd), ...chunks, image.slice(headerEnd)]);
}

/** @param {Uint8Array} bytes */
function crc32(bytes) {
  let crc = -1;
  for (const byte of bytes) {
    crc ^= byte;
    for (let bit = 0; bit < 8; bit++) crc = (crc >>> 1) ^ (crc & 1 ? 0xedb88320 : 0);
  }
  return ~crc >>> 0;
}

/**
 * Appends an XMP box, which moves none of the offsets in the file.
 * @param {Blob} video
 * @param {string} comment
 * @param {string} release
 */
export function taggedMp4(video, comment, release) {
  const xmp = ascii(
    '<x:xmpmeta xmlns:x="adobe:ns:meta/"><rdf:RDF xmlns:rdf="http://www.w3.org/1999/02/22-rdf-syntax-ns#">' +
      '<rdf:Description xmlns:dc="http://purl.org/dc/elements/1.1/" xmlns:cellsort="urn:x-cellsort:">' +
      `<dc:source>${comment}</dc:source><cellsort:release>${release}</cellsort:release>` +
      "</rdf:Description></rdf:RDF></x:xmpmeta>",
  );
  return new Blob([video, bigEndian(24 + xmp.length, 4), ascii("uuid"), hex("be7acfcb97a942e89c71999491e3afac"), xmp]);
}

/**
 * Appends Matroska tags to the segment, and marks its size as unknown so that it takes them in.
 * @param {Blob} video
 * @param {string} comment
 * @param {string} release
 */
export async function taggedWebm(video, comment, release) {
  /**
   * @param {string} id
   * @param {...(Blob | string)} parts
   */
  const element = (id, ...parts) => new Blob([hex(`${id}01`), bigEndian(new Blob(parts).size, 7), ...parts]);
  const simpleTags = Object.entries({ COMMENT: comment, RELEASE: release }).map(([name, text]) =>
    element("67c8", element("45a3", name), element("4487", text)),
  );
  const tags = element("1254c367", element("7373", element("63c0"), ...simpleTags));

  // Recorders give the segment a size of eight bytes, to fill in at the end.
  const segment = hex("1853806701");
  const head = new Uint8Array(await video.slice(0, 100).arrayBuffer());
  const at = head.findIndex((_, start) => segment.every((byte, offset) => head[start + offset] === byte));
  if (at < 0) return video;
  return new Blob([video.slice(0, at + 5), hex("ff".repeat(7)), video.slice(at + 12), tags]);
}
