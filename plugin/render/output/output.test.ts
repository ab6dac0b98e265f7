import {readdirSync} from 'node:fs';
import {join} from 'node:path';
import {expect, test} from 'vitest';
import {tempFolder} from '../../testing/temp-folder.js';
import {Output} from './output.js';

function renderOver(name: string): string[] {
  const folder = join(tempFolder({'frames/000007.png': '', [`frames/${name}`]: ''}), 'frames');
  const output = new Output(folder, true);
  output.open();
  output.write(0, new Uint8Array(1));
  output.commit();
  return readdirSync(folder);
}

test.each(['.DS_Store', '._000007.png', 'Thumbs.db', 'desktop.ini'])(
  "a file manager's %s does not keep frames from being replaced",
  name => expect(renderOver(name)).toEqual(['000000.png']),
);

test("a user's file does", () => {
  expect(() => renderOver('notes.txt')).toThrow('holds files that are not frames');
});
