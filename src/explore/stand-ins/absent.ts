/** What the fit and the report import for options that the page never gives. */
function absent(): never {
  throw new Error('this needs the command line')
}

export {
  absent as checkOutput,
  absent as createHash,
  absent as sourcesOf,
  absent as verify,
  absent as writeAtomically,
}
