// In Canvas Commons a node's `textDirection` starts as `ltr`, so that each would seem to ask for it.
import {getPropertyMeta, Layout} from '@motion-canvas/2d';

/** As Motion Canvas has it. A canvas then still writes from the left, unless a locale says otherwise. */
export function inheritDirection(): void {
  getPropertyMeta(Layout.prototype, 'textDirection')!.default = 'inherit';
}
