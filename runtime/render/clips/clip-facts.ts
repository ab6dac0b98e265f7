// What an element that has loaded a clip does not know of it, or keeps quiet about.
import {isBacklotError} from '../../errors.js';
import type {FindingDraft} from '../../findings.js';
import {hdrFinding} from './clip-errors.js';
import {openClipFile} from './clip-file.js';

export interface ClipFacts {
  /** Seconds, where the element's own figure is not to be trusted. */
  duration?: number;
  finding?: FindingDraft;
}

/** Rejects if the file is cut off. One that the media library cannot read has no facts. */
export async function readClipFacts(url: string, name: string): Promise<ClipFacts> {
  const file = await openClipFile(url, name).catch((error: unknown) => {
    if (isBacklotError(error)) throw error;
  });
  if (!file) return {};
  try {
    // The element of a live recording says Infinity, and the true length once it has read that far.
    const hasLength = !file.isEdited && (await file.track.input.getDurationFromMetadata());
    const {transfer} = await file.track.getColorSpace();
    return {
      duration: hasLength ? undefined : await file.measure(),
      finding: /^(pq|hlg)$/.test(transfer ?? '') ? hdrFinding(name) : undefined,
    };
  } catch {
    return {};
  } finally {
    file.close();
  }
}
