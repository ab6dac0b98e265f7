// Text as a part of a file name that Linux, macOS and Windows all accept.

// File systems allow 255. The rest is for a suffix, an extension and the name of the partial file.
const NAME_BYTES = 160;
/** They show as nothing or reorder the text. The joiners stay: Persian and emoji need them. */
const INVISIBLE = /(?![\u200c\u200d])\p{Cf}/gu;
/** APFS refuses unassigned code points, and half a surrogate pair has no UTF-8. */
const FORBIDDEN = /[\\/:*?"<>|\p{Cc}\p{Cn}\p{Cs}]/gu;
/** Windows opens a device for these, whatever the extension. */
const DEVICE = /^(con|prn|aux|nul|conin\$|conout\$|(com|lpt)[\d¹²³]) *(\.|$)/i;

/** Never empty, and never more than one step of a path. */
export function namePart(text: string, maxBytes: number): string {
  const plain = text
    .replace(/\s+/g, ' ')
    .replace(INVISIBLE, '')
    .replace(FORBIDDEN, '_')
    .normalize('NFC')
    .replace(/^[. ]+/, '');
  return shorten(plain, maxBytes);
}

/** Parts that are each safe can still add up to a name that is too long, or is a device's. */
export function wholeName(parts: string): string {
  const name = shorten(parts, NAME_BYTES);
  return DEVICE.test(name) ? `_${name}` : name;
}

/** The same for any two names that some file system takes for one. */
export function foldName(name: string): string {
  return name
    .replace(/\p{Cf}/gu, '')
    .normalize('NFD')
    .toLowerCase()
    .toUpperCase()
    .normalize('NFD');
}

function shorten(text: string, maxBytes: number): string {
  const {read} = new TextEncoder().encodeInto(text, new Uint8Array(maxBytes));
  // Windows drops dots and spaces from the end, and HFS+ takes joiners alone for no name at all.
  return text.slice(0, read).replace(/(?:[. ]|\p{Cf})+$/u, '') || '_';
}
