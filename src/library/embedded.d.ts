/** The build embeds a folder of the package: the text of each file, by its path. */
declare module "folder:*" {
  const texts: Readonly<Record<string, string>>;
  export default texts;
}
