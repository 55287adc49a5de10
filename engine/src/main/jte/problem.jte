@param Templates.Frame frame
@param String model
@template.layout(frame = frame, content = @`
  <div class="empty large">
    <h1>${frame.title()}</h1>
    <p>@template.words(model)</p>
    <a class="button" href="/">Back to the board</a>
  </div>
`)
