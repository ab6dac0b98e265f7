import {expect, test} from 'vitest';
import {certify} from '../../playground/demo-host/certificates.js';
import {tempFolder} from '../testing/temp-folder.js';
import {readCertificates} from './roots.js';

test('a certificate reads the same however it was saved', async () => {
  const {cert} = await certify('Root');
  const files = {
    'plain.pem': cert,
    'notepad.pem': `\uFEFF${cert.replaceAll('\n', '\r\n')}`,
    'powershell.pem': Buffer.from(`\uFEFF${cert}`, 'utf16le'),
    'commented.pem': Buffer.from(`${cert}# Société\n`, 'latin1'),
  };
  const given = [...Object.keys(files), files['powershell.pem']];
  expect(readCertificates(given, tempFolder(files), 'ca')).toEqual([
    cert,
    cert,
    cert,
    `${cert}# Société\n`,
    cert,
  ]);
});
