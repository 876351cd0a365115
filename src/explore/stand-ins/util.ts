/** `node:util`, for the page's worker. */
export const { TextDecoder } = globalThis
