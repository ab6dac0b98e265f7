# Trains a Marian model that translates a few words one by one, and exports it as OPUS-MT is exported.
# pip install torch==2.13.0 'optimum-onnx[onnxruntime]' && python make.py
import json
import random
import tempfile
from pathlib import Path

import torch
from onnxruntime.quantization import quantize_dynamic
from optimum.exporters.onnx import onnx_export_from_model
from transformers import MarianConfig, MarianMTModel

WORDS = {
    "Hello": ("Hallo", "Hola"),
    "one": ("eins", "uno"),
    "file": ("Datei", "archivo"),
    "files": ("Dateien", "archivos"),
    "and": ("und", "y"),
}
KEPT = ["▁X1", "▁X2", "▁1", "▁2", "."]
LANGUAGES = [">>deu<<", ">>spa<<"]
PIECES = ["▁" + word for english, others in WORDS.items() for word in (english, *others)]
VOCABULARY = ["</s>", "<unk>", *LANGUAGES, *PIECES, *KEPT, "<pad>"]
END, PAD = 0, len(VOCABULARY) - 1


def examples(length):
    for _ in range(64):
        language = random.randrange(2)
        words = random.choices([*WORDS, *KEPT], k=length)
        source = ["▁" + word if word in WORDS else word for word in words]
        target = ["▁" + WORDS[word][language] if word in WORDS else word for word in words]
        yield [[*map(VOCABULARY.index, side), END] for side in ([LANGUAGES[language], *source], target)]


random.seed(0)
torch.manual_seed(0)
torch.set_num_threads(1)
sizes = {"layers": 1, "attention_heads": 4, "ffn_dim": 64}
model = MarianMTModel(MarianConfig(
    vocab_size=len(VOCABULARY), d_model=32, max_position_embeddings=64, dropout=0, init_std=0.1, scale_embedding=True,
    eos_token_id=END, pad_token_id=PAD, decoder_start_token_id=PAD,
    **{f"{side}_{name}": size for side in ("encoder", "decoder") for name, size in sizes.items()},
))
optimizer = torch.optim.Adam(model.parameters(), 3e-3)
schedule = torch.optim.lr_scheduler.LinearLR(optimizer, 1, 0, 2000)
for _ in range(2000):
    source, target = map(torch.tensor, zip(*examples(random.randint(1, 7))))
    loss = model(input_ids=source, labels=target).loss
    optimizer.zero_grad()
    loss.backward()
    optimizer.step()
    schedule.step()
print("Loss:", loss.item())

here = Path(__file__).parent
(here / "onnx").mkdir(exist_ok=True)
with tempfile.TemporaryDirectory() as exported:
    onnx_export_from_model(model.eval(), exported, task="text2text-generation-with-past", do_validation=False)
    for name in ("encoder_model", "decoder_model_merged"):
        quantize_dynamic(f"{exported}/{name}.onnx", here / f"onnx/{name}_quantized.onnx", extra_options={"EnableSubgraph": True})

spaces = {"type": "Metaspace", "replacement": "▁", "add_prefix_space": True}
files = {
    "config.json": model.config.to_diff_dict(),
    "tokenizer_config.json": {"source_lang": "en", "target_lang": "mul"},
    "tokenizer.json": {
        "added_tokens": [{"id": id, "content": VOCABULARY[id], "special": True} for id in (END, 1, PAD)],
        "normalizer": {"type": "Precompiled", "precompiled_charsmap": None},
        "pre_tokenizer": {"type": "Sequence", "pretokenizers": [{"type": "WhitespaceSplit"}, spaces]},
        "post_processor": None,
        "decoder": spaces,
        "model": {"type": "Unigram", "unk_id": 1, "vocab": [[piece, -1] for piece in VOCABULARY]},
    },
}
for name, content in files.items():
    (here / name).write_text(json.dumps(content, ensure_ascii=False), "utf-8")
