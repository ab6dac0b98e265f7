/** The code of a failed system call, such as `ENOSPC`. Any other error is thrown on as it is. */
export function systemCodeOf(error: unknown): string | undefined {
  const {code, syscall} = error as NodeJS.ErrnoException;
  if (!syscall) throw error;
  return code;
}
