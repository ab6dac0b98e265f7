import {readdirSync} from 'node:fs';
import {expect, test, vi} from 'vitest';
import {buildProject, linkPackage} from '../testing/build.js';
import {testContext} from '../testing/context.js';
import {startDevServer} from '../testing/dev-server.js';
import {failure} from '../testing/failure.js';
import {reply, startHost} from '../testing/host.js';
import {runScript} from '../testing/process.js';
import {tempFolder, writeFiles} from '../testing/temp-folder.js';
import {backup, root as authority, startTlsHost} from '../testing/tls-host.js';
import {loadPrices} from './load.js';
import {resolveSources} from './sources.js';

const list = amount => `tld,provider,currency,amount\ncom,a,USD,${amount}\nxn--p1ai,a,NGN,9\n`;
const files = {
  'unified-create-prices.csv': list(49),
  'unified-renew-prices.csv': list(50),
  'unified-transfer-prices.csv': list(51),
  'exchange-rates.json': '[{"currencyCode": "NGN", "currencySymbol": "₦", "exchangeRate": 1000}]',
};

async function startPriceHost() {
  const state = {override: undefined};
  const host = await startHost((response, request) => {
    if (state.override) return state.override(response);
    response
      .writeHead(request.headers['if-none-match'] ? 304 : 200, {etag: '"1"'})
      .end(files[request.url.split(/[/?]/)[2]]);
  });
  return Object.assign(state, host, {source: `${host.origin}/data/`});
}

test("the default sources are the original's, but never mixed with your own list", () => {
  const base = 'https://raw.githubusercontent.com/namewiz/registrar-pricelist/refs/heads/main/data';
  expect(resolveSources('/app', {})).toMatchObject({
    create: {location: `${base}/unified-create-prices.csv`},
    transfer: {location: `${base}/unified-transfer-prices.csv`},
    exchangeRates: {location: `${base}/exchange-rates.json`},
  });
  expect(resolveSources('/app', {create: 'mine.csv'})).toMatchObject({
    create: {isUrl: false},
    renew: undefined,
  });
});

test('URLs are fetched once, revalidated after maxAge, and kept through outages and error pages', async () => {
  const host = await startPriceHost();
  const fresh = testContext({prices: {source: `${host.source}?key=1`}});
  const data = await loadPrices(fresh);
  expect(data).toMatchObject({
    createPrices: {com: 49},
    renewPrices: {com: 50},
    transferPrices: {com: 51},
  });
  expect(Date.parse(data.fetchedAt)).toBeCloseTo(Date.now(), -5);
  expect([await loadPrices(fresh), host.requests.length]).toEqual([data, 4]);

  const stale = testContext({prices: {source: `${host.source}?key=1`, maxAge: 0}}, fresh.root);
  const renewed = await loadPrices(stale);
  expect(host.requests.slice(4).map(({headers}) => headers['if-none-match'])).toEqual(
    Array(4).fill('"1"'),
  );
  for (host.override of [reply('', {}, 503), reply('<html>Sign in</html>')])
    expect(await loadPrices(stale)).toEqual(renewed);
  expect(stale.warnings).toEqual(
    Array(8).fill(expect.stringMatching(/copy from \d+ seconds? ago/)),
  );
});

test('with nothing reachable and nothing stored, the error says how to point at a file', async () => {
  const host = await startPriceHost();
  host.stop();
  const {source} = host;
  await expect(loadPrices(testContext({prices: {source}, proxy: {retries: 0}}))).rejects.toEqual(
    failure('ERR_NETWORK', 'BACKLOT_PRICES'),
  );
  await expect(loadPrices(testContext({prices: {source}, cache: {offline: true}}))).rejects.toEqual(
    failure('ERR_OFFLINE', 'prices.source'),
  );
});

test('pins hold for prices too', async () => {
  const host = await startTlsHost();
  const context = testContext({
    prices: {source: host.url('127.0.0.1')},
    proxy: {ca: authority.cert, pins: {'127.0.0.1': [backup]}},
  });
  await expect(loadPrices(context)).rejects.toEqual(failure('ERR_PIN_MISMATCH'));
  expect(host.requests).toEqual([]);
});

test('a build holds the data, with no top-level await and no copy of the files', async () => {
  const host = await startPriceHost();
  const options = {prices: {source: host.source}, proxy: {allow: ['127.0.0.1']}};
  const root = tempFolder();
  await buildProject({'main.ts': `export * from 'motion-backlot/quotes';`}, options, {}, root);
  expect(host.requests).toEqual([]);

  const main = `export * from 'motion-backlot/prices'; export * as data from 'virtual:backlot/prices';`;
  const {exports} = await buildProject({'main.ts': main}, options, {target: 'es2020'}, root);
  expect(await exports.getDefaultQuote('.COM', 'usd')).toMatchObject({
    tax: 3.68,
    totalPrice: 52.68,
  });
  expect({...exports.data}).toMatchObject(await loadPrices(testContext(options, root)));
  expect([exports.listSupportedExtensions(), exports.listSupportedCurrencies()]).toEqual([
    ['com', 'xn--p1ai'],
    ['USD', 'NGN'],
  ]);
  expect(['рф', 'example.com', 'constructor', null].map(exports.isSupportedExtension)).toEqual([
    true,
    false,
    false,
    false,
  ]);
  expect(['ngn', 'EUR'].map(exports.isSupportedCurrency)).toEqual([true, false]);
  const {logs} = await buildProject(
    {'main.ts': `export {cached} from 'motion-backlot';`},
    options,
    {},
    root,
  );
  expect(logs.join()).toContain('0 entries');
});

test('editing a local file updates the module, also after it was broken', async () => {
  const root = tempFolder({...files, 'unified-create-prices.csv': list('-1')});
  const {get, server} = await startDevServer({prices: {source: '.'}}, {root});
  const module = () => get('/@id/__x00__virtual:backlot/prices');
  expect((await module()).status).toBe(500);
  await vi.waitFor(
    () => expect(server.watcher.getWatched()[root]).toContain('unified-create-prices.csv'),
    10_000,
  );
  for (const amount of ['12.34', '56.789012']) {
    await vi.waitFor(
      async () => {
        writeFiles(root, {'unified-create-prices.csv': list(amount)});
        expect((await module()).body).toContain(amount);
      },
      {timeout: 10_000, interval: 200},
    );
  }
});

test('plain Node loads BACKLOT_PRICES, and keeps it on disk for when the host is down', async () => {
  const host = await startPriceHost();
  const cwd = tempFolder();
  linkPackage(cwd);
  const script = `import {getDefaultQuote} from 'motion-backlot/prices';
    console.log(String((await getDefaultQuote('com', 'NGN', {transaction: 'renew'})).totalPrice));`;
  const quote = BACKLOT_PRICES => runScript(script, {cwd, env: {...process.env, BACKLOT_PRICES}});
  const expected = {code: 0, stdout: '53750\n', stderr: ''};
  expect(await quote(tempFolder(files))).toEqual(expected);
  expect(readdirSync(cwd)).toEqual(['node_modules']);
  expect(await quote(host.source)).toEqual(expected);
  host.stop();
  expect(await quote(host.source)).toEqual(expected);
});
