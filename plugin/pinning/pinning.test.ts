import {readdirSync, readFileSync, symlinkSync, writeFileSync} from 'node:fs';
import {createServer} from 'node:http';
import {connect} from 'node:net';
import {text} from 'node:stream/consumers';
import {afterEach, describe, expect, onTestFinished, test, vi} from 'vitest';
import {certify} from '../../playground/demo-host/certificates.js';
import {Fetcher} from '../network/fetcher.js';
import {failure} from '../testing/failure.js';
import {listen, reply, startHost} from '../testing/host.js';
import {tempFolder} from '../testing/temp-folder.js';
import {
  backup,
  HOSTS,
  intermediate,
  leafFrom,
  pinHeader,
  root,
  startTlsHost,
} from '../testing/tls-host.js';
import {PinFolder} from './learned-pins.js';
import {Pinning} from './pinning.js';

const rogue = await certify('Another trusted root');
const mismatch = failure('ERR_PIN_MISMATCH');

function client(configured = {}, {store = new PinFolder(tempFolder()), allow = HOSTS} = {}) {
  const warnings = [];
  const warn = message => warnings.push(message);
  const fetcher = new Fetcher({
    allow,
    timeout: 20_000,
    retries: 2,
    resolve: async () => ['127.0.0.1'],
    roots: () => [root.cert, rogue.cert],
    pinning: new Pinning({configured, store, warn}),
    warn,
  });
  onTestFinished(() => fetcher.close());
  const get = url => fetcher.fetch({url}, ({body}) => text(body()));
  return Object.assign(get, {fetcher, store, warnings});
}

/** A host whose policy `get` has learned. */
async function announcing(get, directives, name) {
  const host = await startTlsHost();
  host.headers = {'public-key-pins': pinHeader([host.leaf.pin, backup], directives)};
  await get(host.url(name));
  host.headers = {};
  return host;
}

afterEach(() => {
  vi.unstubAllEnvs();
});

describe('configured pins', () => {
  test.each(['rsa', 'ec', 'ed25519'])(
    'match any key of a %s chain, and a mismatch sends nothing',
    async algorithm => {
      const issuer = await certify('Issuer', {issuer: root, algorithm});
      const host = await startTlsHost([await leafFrom(issuer, algorithm), issuer]);
      await expect(client({'cdn.test': [backup]})(host.url())).rejects.toMatchObject({
        code: 'ERR_PIN_MISMATCH',
        host: 'cdn.test',
        expectedPins: [backup],
        seenPins: [host.leaf.pin, issuer.pin, root.pin],
        message: expect.stringContaining(`Expected: ${backup}. Seen: ${host.leaf.pin}`),
      });
      expect(host.streams.filter(({bytesRead}) => bytesRead)).toEqual([]);
      for (const {pin} of [host.leaf, issuer, root])
        expect(await client({'cdn.test': [backup, pin]})(host.url())).toBe('ok');
    },
  );

  test('the most specific pattern wins, and any spelling of the host counts', async () => {
    const host = await startTlsHost();
    const get = client({
      '*.test': [backup],
      '*.cdn.test': [root.pin],
      'other.test': [root.pin],
      '127.0.0.1': [backup],
    });
    expect(
      await Promise.all(
        ['img.cdn.test', 'other.test', 'localhost'].map(name => get(host.url(name))),
      ),
    ).toEqual(['ok', 'ok', 'ok']);
    for (const name of ['cdn.test', 'CDN.test.', '127.0.0.1'])
      await expect(get(host.url(name))).rejects.toEqual(mismatch);
  });

  test('a look-alike issuer with the pinned key does not count', async () => {
    const lookAlike = await certify(rogue.name, {keys: intermediate.keys});
    const host = await startTlsHost([await leafFrom(rogue), lookAlike]);
    expect(await client()(host.url())).toBe('ok');
    await expect(client({'cdn.test': [intermediate.pin]})(host.url())).rejects.toEqual(mismatch);
  });

  test('nor does a chain bridged through a leaf of the pinned authority', async () => {
    const attackers = await certify('Attacker', {issuer: intermediate, hosts: ['attacker.test']});
    const bridge = await certify(rogue.name, {keys: rogue.keys, issuer: attackers});
    const host = await startTlsHost([await leafFrom(rogue), bridge, attackers, intermediate]);
    await expect(client({'cdn.test': [intermediate.pin]})(host.url())).rejects.toEqual(mismatch);
  });

  test('a pin does not replace the usual checks', async () => {
    const unknown = await startTlsHost([await certify('Self', {hosts: HOSTS})]);
    await expect(client({'cdn.test': [unknown.leaf.pin]})(unknown.url())).rejects.toEqual(
      failure('ERR_TLS', 'proxy.ca'),
    );
    const host = await startTlsHost();
    await expect(
      client({'*.test': [root.pin]}, {allow: true})(host.url('misnamed.test')),
    ).rejects.toEqual(failure('ERR_TLS'));
  });

  test('hold on a redirect, over plain HTTP and against the browser', async () => {
    const host = await startTlsHost();
    const plain = await startHost((response, {url}) =>
      response.writeHead(302, {location: decodeURIComponent(url.slice(2))}).end(),
    );
    const via = target => `${plain.origin}/?${encodeURIComponent(target)}`;
    const get = client({'cdn.test': [backup]});
    await expect(get(via(host.url()))).rejects.toEqual(mismatch);
    await expect(get(via(`http://cdn.test:${plain.port}/`))).rejects.toEqual(
      failure('ERR_PLAIN_HTTP'),
    );
    expect([host.requests.length, plain.requests.length]).toEqual([0, 2]);

    const strict = client({'cdn.test': [root.pin]}, {allow: ['127.0.0.1']});
    for (const url of [host.url(), via(host.url())]) {
      const error = await strict(url).catch(error => error);
      expect([error.code, strict.fetcher.browserMayRetry(error)]).toEqual([
        'ERR_ADDRESS_REFUSED',
        false,
      ]);
    }
    expect(await strict.fetcher.browserMayFetch(host.url())).toBe(false);
  });

  test('hold where the session could have been resumed', async () => {
    const host = await startTlsHost();
    const get = client({'cdn.test': [host.leaf.pin]});
    await get(host.url());
    await host.changeKey();
    host.hangUp();
    await expect(get(host.url())).rejects.toEqual(mismatch);
    expect([host.resumed, host.requests.length]).toEqual([0, 1]);
  });

  test('hold through HTTPS_PROXY, which NO_PROXY turns off', async () => {
    const host = await startTlsHost();
    const tunnels = [];
    const proxy = createServer().on('connect', (request, socket) => {
      tunnels.push(request.url);
      socket.write('HTTP/1.1 200 OK\r\n\r\n');
      socket
        .on('error', () => {})
        .pipe(connect(host.port, '127.0.0.1').on('error', () => {}))
        .pipe(socket);
    });
    vi.stubEnv('HTTPS_PROXY', `http://127.0.0.1:${(await listen(proxy)).port}`);
    vi.stubEnv('NO_PROXY', 'other.test');
    await expect(client({'cdn.test': [backup]})(host.url())).rejects.toEqual(mismatch);
    expect(await client({'cdn.test': [host.leaf.pin]})(host.url())).toBe('ok');
    expect(await client()(host.url('other.test'))).toBe('ok');
    expect([tunnels, host.requests.length]).toEqual([Array(2).fill(`cdn.test:${host.port}`), 2]);
  });

  test('beat learned ones, and only warn when report-only', async () => {
    const first = client();
    await announcing(first);
    const moved = await startTlsHost();
    expect(await client({'cdn.test': [moved.leaf.pin]}, first)(moved.url())).toBe('ok');
    const lenient = client({'cdn.test': {pins: [backup], reportOnly: true}}, first);
    expect([await lenient(moved.url()), await lenient(moved.url())]).toEqual(['ok', 'ok']);
    expect(lenient.warnings).toEqual([expect.stringContaining(moved.leaf.pin)]);
  });
});

describe('announced pins', () => {
  test('are stored, outlive the process, cover every port and expire within 60 days', async () => {
    const first = client();
    const {leaf} = await announcing(first, 'max-age=99999999');
    const record = JSON.parse(readFileSync(first.store.pathOf('cdn.test'), 'utf8'));
    expect(record).toEqual({
      version: 1,
      keys: [leaf.pin, backup].map(pin => ({hashType: 'sha256', value: pin.slice(7)})),
      ttl: 60 * 86_400,
      expiresAt: expect.closeTo(Date.now() / 1000 + 60 * 86_400, -2),
    });
    const impostor = await startTlsHost();
    const get = client({}, first);
    await expect(get(impostor.url())).rejects.toEqual(
      failure('ERR_PIN_MISMATCH', 'pin --forget cdn.test'),
    );
    expect(await get(impostor.url('img.cdn.test'))).toBe('ok');
    first.store.set('cdn.test', {...record, expiresAt: Date.now() / 1000 - 1});
    expect(await get(impostor.url())).toBe('ok');
  });

  test.each([
    ['has no backup', pin => pinHeader([pin, root.pin])],
    ['matches nothing', () => pinHeader([backup])],
    ['is malformed', pin => pinHeader([pin, backup], 'max-age=1; max-age=2')],
    ['comes second', pin => ['max-age=nonsense', pinHeader([pin, backup])]],
    ['comes from an IP address', pin => pinHeader([pin, backup]), '127.0.0.1'],
  ])('are not noted if the header %s', async (_name, header, name) => {
    const host = await startTlsHost();
    host.headers = {'public-key-pins': header(host.leaf.pin)};
    const get = client();
    await get(host.url(name));
    expect(readdirSync(get.store.folder)).toEqual([]);
  });

  test('are not noted over plain HTTP, or over TLS whose errors were ignored', async () => {
    const host = await startTlsHost([await certify('Self', {hosts: HOSTS})]);
    host.headers = {'public-key-pins': pinHeader([host.leaf.pin, backup])};
    const plain = await startHost(reply('ok', host.headers));
    vi.stubEnv('NODE_TLS_REJECT_UNAUTHORIZED', '0');
    const get = client();
    expect([await get(host.url()), await get(`http://cdn.test:${plain.port}`)]).toEqual([
      'ok',
      'ok',
    ]);
    expect(readdirSync(get.store.folder)).toEqual([]);
  });

  test('cover subdomains on request, unless a subdomain has its own', async () => {
    const get = client();
    const child = await announcing(get, undefined, 'img.cdn.test');
    const parent = await announcing(get, 'max-age=60; includeSubDomains');
    expect(await get(child.url('img.cdn.test'))).toBe('ok');
    await expect(get(parent.url('img.cdn.test'))).rejects.toEqual(mismatch);
    get.store.forget('img.cdn.test');
    // This connection is still open, and passed the old policy.
    await expect(get(child.url('img.cdn.test'))).rejects.toEqual(mismatch);
    expect(await get(parent.url('img.cdn.test'))).toBe('ok');
  });

  test('rotate, and are removed by max-age=0', async () => {
    const get = client();
    const [host, next, stranger] = [
      await announcing(get),
      await startTlsHost(),
      await startTlsHost(),
    ];
    host.headers = {'public-key-pins': pinHeader([host.leaf.pin, next.leaf.pin])};
    await get(host.url());
    next.headers = {'public-key-pins': pinHeader([next.leaf.pin, backup])};
    await get(next.url());
    await expect(get(host.url())).rejects.toEqual(mismatch);
    next.headers = {'public-key-pins': pinHeader([next.leaf.pin, backup], 'max-age=0')};
    await get(next.url());
    expect([await get(stranger.url()), get.store.hosts()]).toEqual(['ok', []]);
  });

  test.each([
    '{"keys": [',
    'null',
    '{"keys": [], "expiresAt": 9e9}',
    '{"version": 2, "keys": [], "expiresAt": 0}',
  ])('in a damaged store keep the host closed: %s', async content => {
    const get = client();
    const host = await announcing(get);
    writeFileSync(get.store.pathOf('cdn.test'), content);
    await expect(get(host.url())).rejects.toEqual(failure('ERR_PIN_STORE', 'cdn.test.hpkp.json'));
    expect([await get(host.url('other.test')), host.requests.length]).toEqual(['ok', 2]);
  });
});

describe('reports', () => {
  test('have the fields of the RFC, and are sent once', async () => {
    const collector = await startHost(reply(''));
    const get = client();
    const {leaf} = await announcing(
      get,
      `max-age=60; includeSubDomains; report-uri="${collector.origin}/r"`,
    );
    const impostor = await startTlsHost();
    for (const attempt of [1, 2])
      await expect(get(impostor.url('img.cdn.test', `/${attempt}`))).rejects.toEqual(mismatch);
    await vi.waitFor(() => expect(collector.requests).not.toEqual([]), 10_000);
    await get(`${collector.origin}/after`);
    expect(collector.requests.map(({method}) => method)).toEqual(['POST', 'GET']);
    expect(JSON.parse(collector.requests[0].body)).toEqual({
      'date-time': expect.stringMatching(/^\d{4}-.*Z$/),
      hostname: 'img.cdn.test',
      port: impostor.port,
      'effective-expiration-date': new Date(
        get.store.get('cdn.test').expiresAt * 1000,
      ).toISOString(),
      'include-subdomains': true,
      'noted-hostname': 'cdn.test',
      'served-certificate-chain': [impostor.leaf.cert, intermediate.cert],
      'validated-certificate-chain': [impostor.leaf.cert, intermediate.cert, root.cert],
      'known-pins': [leaf.pin, backup].map(pin => `pin-sha256="${pin.slice(7)}"`),
    });
  });

  test('a report-only header is judged on the spot, and never stored or enforced', async () => {
    const collector = await startHost(reply(''));
    const host = await startTlsHost();
    const get = client();
    for (const pin of [host.leaf.pin, backup]) {
      host.headers = {
        'public-key-pins-report-only': pinHeader([pin], `report-uri="${collector.origin}"`),
      };
      expect(await get(host.url())).toBe('ok');
    }
    await vi.waitFor(() => expect(collector.requests).toHaveLength(1), 10_000);
    expect([collector.requests[0].body.includes(backup.slice(7)), get.store.hosts()]).toEqual([
      true,
      [],
    ]);
  });

  test.each([[['cdn.test']], [true]])('obey the address rule when allow is %j', async allow => {
    const collector = await startHost(reply(''));
    const host = await startTlsHost();
    const get = client({'cdn.test': {pins: [backup], reportUri: collector.origin}}, {allow});
    await expect(get(host.url())).rejects.toEqual(mismatch);
    await vi.waitFor(
      () => expect(get.warnings).toEqual([expect.stringMatching(/not sent.*loopback/)]),
      10_000,
    );
    expect(collector.requests).toEqual([]);
  });

  test('to a host that fails its own pins do not loop', async () => {
    const host = await startTlsHost();
    const get = client({'*.test': {pins: [backup], reportUri: host.url('other.test')}});
    await expect(get(host.url())).rejects.toEqual(mismatch);
    await vi.waitFor(
      () => expect(get.warnings).toEqual([expect.stringContaining('not sent')]),
      10_000,
    );
    expect(host.requests).toEqual([]);
  });
});

test('max-age=0 needs no pins to remove a policy', async () => {
  const get = client();
  const host = await announcing(get);
  expect(get.store.hosts()).toEqual(['cdn.test']);
  host.headers = {'public-key-pins': 'max-age=0'};
  await get(host.url());
  expect(get.store.hosts()).toEqual([]);
});

test('a pin file that cannot be reached is not taken for a missing one', async () => {
  const get = client();
  const host = await startTlsHost();
  const path = get.store.pathOf('cdn.test');
  symlinkSync(path, path);
  await expect(get(host.url())).rejects.toEqual(failure('ERR_PIN_STORE'));
  expect(host.requests).toEqual([]);
});
