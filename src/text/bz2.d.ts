declare module "bz2" {
  const bz2: { decompress(bytes: Uint8Array, checksCrc: boolean): Uint8Array };
  export default bz2;
}
