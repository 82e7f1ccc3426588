// The build turns a file of the input language into its text.

declare module "*.s2s" {
  const text: string;
  export default text;
}
