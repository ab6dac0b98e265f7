// What is wrong with the picture that the editor shows. The banner and the tab both read it.
import {ValueDispatcher} from '@motion-canvas/core';

export interface Notices {
  /** Why texts of the open locale have stand-ins, each said once. */
  textProblems: string[];
  defaultLocale?: string;
  /** Why the picture is not the current one. */
  failure?: string;
}

export const notices = new ValueDispatcher<Notices>({textProblems: []});

export function notify(change: Partial<Notices>): void {
  notices.current = {...notices.current, ...change};
}
