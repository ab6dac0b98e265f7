// The level that a stream needs, which tells a player whether its decoder is strong enough.

interface Demand {
  width: number;
  height: number;
  fps: number;
  /** Bits a second, if known. */
  bitrate?: number;
}

// ITU-T H.264, table A-1, without level 1b. Sizes are in macroblocks.
const AVC_LEVELS: [level: number, perFrame: number, perSecond: number, megabits: number][] = [
  [10, 99, 1485, 0.064],
  [11, 396, 3000, 0.192],
  [12, 396, 6000, 0.384],
  [13, 396, 11_880, 0.768],
  [20, 396, 11_880, 2],
  [21, 792, 19_800, 4],
  [22, 1620, 20_250, 4],
  [30, 1620, 40_500, 10],
  [31, 3600, 108_000, 14],
  [32, 5120, 216_000, 20],
  [40, 8192, 245_760, 20],
  [41, 8192, 245_760, 50],
  [42, 8704, 522_240, 50],
  [50, 22_080, 589_824, 135],
  [51, 36_864, 983_040, 240],
  [52, 36_864, 2_073_600, 240],
  [60, 139_264, 4_177_920, 240],
  [61, 139_264, 8_355_840, 480],
  [62, 139_264, 16_711_680, 800],
];

// VP9's levels count luma samples.
const VP9_LEVELS: [level: number, perFrame: number, perSecond: number][] = [
  [51, 8_912_896, 588_251_136],
  [52, 8_912_896, 1_176_502_272],
  [60, 35_651_584, 1_176_502_272],
  [61, 35_651_584, 2_353_004_544],
];

/** Ten times the level, as `level_idc` has it. The highest if none is enough. */
export function avcLevel({width, height, fps, bitrate = 0}: Demand): number {
  const [across, down] = [Math.ceil(width / 16), Math.ceil(height / 16)];
  const fitting = AVC_LEVELS.find(
    ([, perFrame, perSecond, megabits]) =>
      across * down <= perFrame &&
      across * down * fps <= perSecond &&
      // Section A.3.1 limits each side too.
      Math.max(across, down) ** 2 <= perFrame * 8 &&
      bitrate <= megabits * 1e6,
  );
  return fitting?.[0] ?? 62;
}

export function vp9Level({width, height, fps}: Demand): number {
  const fitting = VP9_LEVELS.find(
    ([, perFrame, perSecond]) => width * height <= perFrame && width * height * fps <= perSecond,
  );
  return fitting?.[0] ?? 62;
}
