export function recordingLogger(logs: string[]) {
  const log = (message: string) => void logs.push(message);
  return {
    info: log,
    warn: log,
    warnOnce: log,
    error: log,
    clearScreen() {},
    hasErrorLogged: () => false,
    hasWarned: false,
  };
}
