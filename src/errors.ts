/** A fault in what the user gave us: flags, configuration or code. The fronts print its message alone and exit with 2. */
export class InputError extends Error {}
