// Guesses which texts are names from code, and so are the same in every language.

const SHAPES = [
  // camelCase and PascalCase
  /^[A-Za-z][a-z\d]+([A-Z][a-z\d]*)+$/,
  // snake_case
  /^\w*[A-Za-z\d]_[\w.]*$/,
  // A file or a member. The lengths keep "e.g" and "Ph.D" out.
  /^[\w/-]*[A-Za-z][\w/-]+(\.[\w-]+)*\.([a-z]\w*|\{\w+\})$/,
  /^\.[a-z]\w+$/,
  // uv0 and vec3
  /^[a-z]+\d+$/,
  // A call, a path in a namespace, and a flag
  /^[A-Za-z_][\w.]*\(\)$|^\w+(::\w+)+$|^--[a-z][\w-]*$/,
  /^(json|ya?ml|toml|xml|html|css|csv|svg|png|jpe?g|gif|pdf|sql|glsl|[jt]sx?)$/i,
];

export function looksLikeIdentifier(text: string): boolean {
  return SHAPES.some(shape => shape.test(text));
}
