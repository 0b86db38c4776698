// A browser may refuse storage. Pages then work as they would without it.

export function stored(action) {
  try {
    return action();
  } catch {
    return null;
  }
}
