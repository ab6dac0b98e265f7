import type {Plugin} from 'vite';
import {CAPTURE_ROUTE} from '../../runtime/capture/rules.js';
import {backlotError, messageOf} from '../../runtime/errors.js';
import {CORS_PROXY_PATH} from '../../runtime/motion-canvas/cors-proxy.js';
import {withEntryPoint} from '../../runtime/motion-canvas/vite-plugin.js';
import type {CacheSettings} from '../cache/options.js';
import type {Fetcher} from '../network/fetcher.js';
import type {GetLink} from '../server/link-plugin.js';
import {sendError} from '../server/respond.js';
import {runtimeImport, toExpression} from '../slots.js';
import {captureRoute, type CaptureNeeds} from './capture-route.js';

const ENTRY = 'virtual:backlot/capture';

export function capturePlugin(
  getNeeds: () => CaptureNeeds & {fetcher: Fetcher},
  getLink: GetLink,
  {capture}: Pick<CacheSettings, 'capture'>,
): Plugin {
  const plugin: Plugin = {
    name: 'backlot:capture',
    apply: 'serve',
    // Ahead of Motion Canvas's proxy.
    enforce: 'pre',

    configureServer({middlewares, config}) {
      const [needs, link] = [getNeeds(), getLink()];
      middlewares.use((request, response, next) => {
        if (!needs.options.cache.offline || !request.url!.startsWith(CORS_PROXY_PATH))
          return next();
        const message = `Motion Canvas's proxy fetches nothing offline. Turn cache.capture on, and load the file once online.`;
        sendError(response, backlotError('ERR_OFFLINE', message), 503);
      });
      if (!capture) return;
      // The editor hears of other failures anyway. It is not told this one, as `cache` can get round it.
      const onFailure = (error: unknown): void =>
        void (needs.fetcher.browserMayRetry(error) && link.emit('warning', messageOf(error)));
      link.routes.add(CAPTURE_ROUTE, captureRoute(needs, link.access, config.base, onFailure));
    },

    resolveId: source => (source === ENTRY ? `\0${ENTRY}` : undefined),

    load(id) {
      if (id !== `\0${ENTRY}`) return undefined;
      return `
        import {rerouteLoads} from ${runtimeImport('capture/reroute.js')};
        import session from '/@backlot/session.js';
        rerouteLoads(${toExpression(capture)}, session);
        export default () => ({name: 'motion-backlot/capture'});`;
    },
  };
  // The editor imports such entry points before the project, whose modules may fetch as they load.
  return capture ? Object.assign(plugin, withEntryPoint(ENTRY)) : plugin;
}
