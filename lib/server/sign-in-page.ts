/** Stands alone, because the studio's styles are behind the gate too. */
export const SIGN_IN_PAGE = `<!doctype html>
<html lang="en">
<meta charset="utf-8">
<meta name="viewport" content="width=device-width, initial-scale=1">
<title>Sign in · Teamwright</title>
<link rel="icon" href="data:,">
<style>
  :root { color-scheme: light dark; font: 14px/1.6 Inter, system-ui, sans-serif; }
  body { display: grid; place-items: center; min-height: 90vh; margin: 0; }
  main { max-width: 26rem; padding: 1.5rem; }
  h1 { font-size: 1.25rem; letter-spacing: -0.01em; }
  p { opacity: 0.8; }
</style>
<main>
  <h1>This browser is not signed in</h1>
  <p>Open the link that Teamwright printed in the terminal when it started. It holds the access token, and signs this
  browser in for good.</p>
</main>
</html>
`;
