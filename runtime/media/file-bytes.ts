// Reads a media file's own bytes, for what the media library does not tell.

export interface FileBytes {
  size: number;
  /** Fewer at the end of the file. */
  read(from: number, length: number): Promise<Uint8Array>;
}

/** The server and the page each have their own copy of the library. */
export interface LibrarySource {
  getSizeOrNull(): Promise<number | null>;
}

interface SourceInternals {
  _read(
    start: number,
    end: number,
    lowest: number,
    highest: number,
  ): Promise<{bytes: Uint8Array; offset: number} | null>;
}

/**
 * Goes through the library's cache, so that it costs no further request. That call is not public,
 * but the build bundles the version that the tests ran with.
 */
export async function bytesOf(source: LibrarySource): Promise<FileBytes> {
  const size = (await source.getSizeOrNull()) ?? Infinity;
  async function read(from: number, length: number): Promise<Uint8Array> {
    const end = Math.min(from + length, size);
    const found =
      from < end && (await (source as unknown as SourceInternals)._read(from, end, 0, Infinity));
    return found ? found.bytes.subarray(from - found.offset, end - found.offset) : new Uint8Array();
  }
  return {size, read};
}

export function viewOf({buffer, byteOffset, byteLength}: Uint8Array): DataView {
  return new DataView(buffer, byteOffset, byteLength);
}

export function lettersAt(bytes: Uint8Array, from: number, length: number): string {
  return String.fromCharCode(...bytes.subarray(from, from + length));
}
