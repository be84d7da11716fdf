// node examples/server/main.cjs
// curl --data-binary @picture.png 'http://127.0.0.1:8080/components?threshold=127'
const { createService } = require('./service.cjs');

const { HOST = '127.0.0.1', PORT = '8080' } = process.env;
const server = createService({ log: (status, error) => status === 500 && console.error(error) });
server.listen(Number(PORT), HOST, () => console.log(`POST images to http://${HOST}:${PORT}/components`));
process.once('SIGTERM', () => server.close());
