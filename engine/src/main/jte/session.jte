@param String pin
@param TranscriptView feed
<div id="pinned" data-pin="${pin}" class="card">
  @if(feed != null)
    <div class="bar">
      <code>${feed.session()}</code><span class="gap"></span>
      <a href="${feed.link("?tab=activity&", 0)}">From the start</a>
      <a href="${feed.link("/log?", 0)}">Raw log</a>
      <a href="${feed.link("/log?stream=errors&", 0)}">Errors</a>
    </div>
    <div class="feed" role="log" tabindex="0" aria-label="What the agent said and did" data-follow="${feed.following() ? "yes" : null}">@template.feed(feed)</div>
  @endif
</div>
